import type { AddressInfo } from 'node:net';
import { WebSocketServer } from 'ws';

const server = new WebSocketServer({ host: '127.0.0.1', port: Number(process.env.PORT ?? 8787) });
const count = () => console.log(`sockets: ${server.clients.size}`);

server.on('listening', () => console.log(`port: ${(server.address() as AddressInfo).port}`));
server.on('connection', (socket) => {
  count();
  socket.on('close', count);
  socket.on('error', console.error);
  socket.on('message', (text) => {
    for (const client of server.clients) client.send(String(text));
  });
});
