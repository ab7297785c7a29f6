import { createServer, type IncomingMessage } from 'node:http';
import { join } from 'node:path';
import { InvalidInputError, RefusedError, startEntities, startProcessor, stopProcessor } from 'xstate-elect';
import { fileStorage, webSocketTransport } from 'xstate-elect/node';
import { order } from './order.js';

const [id = 'a', port = '8001', folder = '.', ports = '7001,7002,7003'] = process.argv.slice(2);
const [a, b, c] = ports.split(',').map((port) => `ws://127.0.0.1:${port}`);

const processor = startProcessor({
  id,
  replicas: { a, b, c },
  transport: webSocketTransport(),
  storage: fileStorage(join(folder, `data-${id}`)),
});
const orders = startEntities(processor, { kind: 'order', machine: order, lease: 2000 });

async function route({ method, url = '', headers }: IncomingMessage) {
  const [, orderId, action, cents] = /^\/orders\/([\w-]+)(?:\/(pay|add\/(\d{1,9})))?$/.exec(url) ?? [];
  if (!orderId || method !== (action ? 'POST' : 'GET')) return undefined;
  if (!action) return orders.read(orderId);
  const options = { id: headers['idempotency-key']?.toString() };
  return orders.ask(orderId, cents ? { type: 'add', cents: Number(cents) } : { type: 'pay' }, options);
}

function statusOf(error: unknown): number {
  if (error instanceof InvalidInputError) return 400;
  if (error instanceof RefusedError) return 409;
  // The outcome is unknown, and the client may repeat its request with the same key.
  return 503;
}

const server = createServer(async (request, response) => {
  const reply = (status: number, body: object) =>
    response.writeHead(status, { 'content-type': 'application/json' }).end(`${JSON.stringify(body)}\n`);
  try {
    const state = await route(request);
    if (state) reply(200, { state: state.value, ...state.context });
    else reply(404, { error: 'not found' });
  } catch (error) {
    reply(statusOf(error), { error: String(error) });
  }
}).listen(Number(port), '127.0.0.1', () => console.log('listening'));

for (const name of ['SIGINT', 'SIGTERM']) process.once(name, () => server.close(() => stopProcessor(processor)));
