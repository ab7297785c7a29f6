import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';
import { expose } from '../harness/rpc';

/** Timers of one length fire in the order that they were set, so the bytes keep theirs. */
function forward(from: Socket, to: Socket, delay: number): void {
  from.on('data', (bytes) => setTimeout(() => to.write(bytes), delay));
  from.on('close', () => setTimeout(() => to.destroy(), delay));
  from.on('error', () => {});
}

const methods = {
  /** Joins each outer port to its inner one, `delay` ms away in each direction. */
  async start(outer: number[], inner: number[], delay: number): Promise<void> {
    const listen = (port: number, index: number) => {
      const server = createServer({ noDelay: true }, (near) => {
        const far = connect({ host: '127.0.0.1', port: inner[index] as number, noDelay: true });
        forward(near, far, delay);
        forward(far, near, delay);
      });
      return once(server.listen(port, '127.0.0.1'), 'listening');
    };
    await Promise.all(outer.map(listen));
  },
};

export type ProxyMethods = typeof methods;
expose(methods);
