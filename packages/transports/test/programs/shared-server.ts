import { createServer } from 'node:http';
import process from 'node:process';
import { elect, startProcessor } from '../../../xstate-elect/src/index';
import { webSocketTransport } from '../../../xstate-elect/src/node';

// An app that echoes each request's body, with a replica for each of two clusters on its server.

const { port, withUpgrades } = JSON.parse(process.argv[2]);
const server = createServer((request, response) => request.pipe(response));
if (withUpgrades) server.on('upgrade', (_, socket) => socket.end('HTTP/1.1 418 Mine\r\nContent-Length: 0\r\n\r\n'));
server.listen(port, '127.0.0.1');
for (const path of ['one', 'two']) {
  const replicas = { a: `ws://127.0.0.1:${port}/${path}` };
  const replica = startProcessor({ id: 'a', replicas, transport: webSocketTransport({ server }) });
  replica.on('message.dropped', ({ reason }) => console.log(reason));
  await elect(startProcessor({ replicas, transport: webSocketTransport() }), { key: 'k', timeout: 30_000 });
}
console.log('ready');
