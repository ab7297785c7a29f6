import { BroadcastChannel as Channel, createLeaderElection } from 'broadcast-channel';
import { lead, startTabProcessor } from './tab';

// Tries to lead with the library that the URL names, and tells the watching tab when it leads and when it closes.

const channel = new BroadcastChannel('bench');
const tell = (what: string): void => channel.postMessage({ what, at: performance.timeOrigin + performance.now() });
const query = new URLSearchParams(location.search);
const key = query.get('key') ?? '';

function led(): Promise<never> {
  tell('led');
  channel.onmessage = ({ data }) => {
    if (data !== 'close') return;
    tell('closing');
    window.close();
  };
  return new Promise(() => {});
}

/** The least that gives a fencing token: a Web Lock, and one durable transaction that counts its holders. */
function leadWithBareToken(): void {
  const opening = indexedDB.open('floor');
  opening.onupgradeneeded = () => opening.result.createObjectStore('tokens', { autoIncrement: true });
  opening.onsuccess = () =>
    navigator.locks.request(key, () =>
      new Promise((committed) => {
        const transaction = opening.result.transaction('tokens', 'readwrite', { durability: 'strict' });
        transaction.objectStore('tokens').add(key);
        transaction.oncomplete = committed;
        transaction.commit();
      }).then(() => Promise.race([led(), new Promise((left) => addEventListener('pagehide', left))])),
    );
}

const subject = query.get('subject');
if (subject === 'ours') lead(startTabProcessor(), { key }, led);
else if (subject === 'floor') leadWithBareToken();
else createLeaderElection(new Channel(key)).awaitLeadership().then(led);
