import { once } from 'node:events';
import { fdatasyncSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { type WebSocket, WebSocketServer } from 'ws';
import { expose } from '../harness/rpc';

const FILE_SIZE = 1 << 20;

const methods = {
  /** Echoes each message once it is synced, in the quickest way: one blocking sync a tick, on a file that never grows. */
  async start(port: number, directory: string): Promise<void> {
    const fd = openSync(join(directory, 'log'), 'w');
    for (let page = 0; page < FILE_SIZE / 4096; page++) writeSync(fd, Buffer.alloc(4096));
    fdatasyncSync(fd);
    let position = 0;
    let ready: [WebSocket, Buffer][] = [];
    const commit = (): void => {
      const bytes = Buffer.concat(ready.map(([, line]) => line));
      if (position + bytes.length > FILE_SIZE) position = 0;
      position += writeSync(fd, bytes, 0, bytes.length, position);
      fdatasyncSync(fd);
      for (const [socket, line] of ready) socket.send(line);
      ready = [];
    };
    const server = new WebSocketServer({ host: '127.0.0.1', port });
    server.on('connection', (socket) => {
      socket.on('error', () => {});
      socket.on('message', (line: Buffer) => ready.push([socket, line]) === 1 && setImmediate(commit));
    });
    await once(server, 'listening');
  },
};

export type FloorMethods = typeof methods;
expose(methods);
