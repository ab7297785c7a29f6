import { BroadcastChannel as Channel, createLeaderElection } from 'broadcast-channel';
import { lead, startTabProcessor } from './tab';

// Stands for leader in the way that the address says, and tells the watching tab when it leads and when it closes.

const news = new BroadcastChannel('bench');
const tell = (what: string): void => news.postMessage({ what, at: performance.timeOrigin + performance.now() });
const query = new URLSearchParams(location.search);
const key = query.get('key') ?? '';

function led(): Promise<never> {
  tell('led');
  news.onmessage = ({ data }) => {
    if (data !== 'close') return;
    tell('closing');
    window.close();
  };
  return new Promise(() => {});
}

if (query.get('entrant') === 'ours') lead(startTabProcessor(), { key }, led);
else createLeaderElection(new Channel(key)).awaitLeadership().then(led);
