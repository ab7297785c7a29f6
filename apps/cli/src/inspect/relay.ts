import { createServer } from 'node:http';
import { type WebSocket, WebSocketServer } from 'ws';
import { listen } from '../listen';
import { note } from '../output';

// @statelyai/inspect has a relay of its own, but it listens on every interface and lets any web page read along.

const VIEWER = 'https://stately.ai';
/** A late viewer gets the first events, which define the lasting actors, and the latest. */
const KEPT = { first: 1000, latest: 20_000 };
const MOST_QUEUED_BYTES = 128 * 2 ** 20;

const PAGE = `<!doctype html>
<title>xstate-elect inspector</title>
<iframe src="${VIEWER}/inspect" title="Inspector" style="position:fixed;inset:0;width:100%;height:100%;border:0"></iframe>
<script>
  let socket;
  addEventListener('message', ({ origin, source, data }) => {
    if (origin !== '${VIEWER}' || data?.type !== '@statelyai.connected') return;
    socket?.close();
    socket = new WebSocket('ws://' + location.host + '/events');
    socket.onmessage = (event) => source.postMessage(JSON.parse(event.data), origin);
  });
</script>
`;

export interface Relay {
  /** Where inspected processes send their events. */
  readonly url: string;
  close(): void;
}

/** Serves, on loopback, a page that shows in Stately's viewer what the inspected processes send. It opens nothing. */
export async function startRelay(): Promise<Relay> {
  const server = createServer((_, response) => response.setHeader('content-type', 'text/html').end(PAGE));
  const host = `127.0.0.1:${await listen(server, { host: '127.0.0.1', port: 0 })}`;
  const verifyClient = ({ origin }: { origin?: string }): boolean => !origin || origin === `http://${host}`;
  const sockets = new WebSocketServer({ server, verifyClient });
  const viewers = new Set<WebSocket>();
  const history: string[] = [];

  function publish(event: string): void {
    if (history.push(event) > KEPT.first + KEPT.latest) history.splice(KEPT.first, KEPT.latest / 10);
    for (const viewer of viewers) {
      if (viewer.bufferedAmount > MOST_QUEUED_BYTES) viewer.terminate();
      else viewer.send(event);
    }
  }

  sockets.on('connection', (socket, request) => {
    socket.on('error', () => socket.terminate()).on('close', () => viewers.delete(socket));
    if (request.url === '/events') {
      viewers.add(socket);
      for (const event of history) socket.send(event);
    } else socket.on('message', (data) => publish(String(data)));
  });
  note(`Inspector: open http://${host}`);
  return {
    url: `ws://${host}`,
    close() {
      for (const socket of sockets.clients) socket.terminate();
      server.close().closeAllConnections();
      // An inspector that was still connecting would try again for ever, and it cannot be told not to.
      setTimeout(() => process.exit(), 1000).unref();
    },
  };
}
