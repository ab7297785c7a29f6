import { once } from 'node:events';
import { WebSocket } from 'ws';
import type { Contender } from './contender';

/** No protocol at all: it sends a line to three servers, and goes on when two have synced it. */
export async function floorContender(ports: readonly number[]): Promise<Contender> {
  const sockets = ports.map((port) => new WebSocket(`ws://127.0.0.1:${port}`));
  await Promise.all(sockets.map((socket) => once(socket, 'open')));
  const open = new Map<string, { answers: number; done(): void }>();
  let serial = 0;
  for (const socket of sockets) {
    socket.on('error', () => {});
    socket.on('message', (data) => {
      const line = String(data);
      const call = open.get(line);
      if (!call || ++call.answers < 2) return;
      open.delete(line);
      call.done();
    });
  }
  const roundTrip = (key: string): Promise<void> =>
    new Promise((done) => {
      const line = `${++serial} ${key}\n`;
      open.set(line, { answers: 0, done });
      for (const socket of sockets) socket.send(line);
    });
  return { take: (key) => roundTrip(key).then(() => () => roundTrip(key)) };
}
