import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/**
 * Stands in front of a server. Change `port` to fail over. `freezeAt(chunk)` may return how many bytes of what a client
 * sends get through: after that the client neither sends nor reads, as if its process had been frozen there.
 */
export async function startProxy(server) {
  const sockets = new Set();
  const proxy = { port: server.port, url: '', freezeAt: undefined, frozen: 0 };
  const listener = createServer((client) => {
    const upstream = connect(proxy.port, '127.0.0.1');
    for (const [one, other] of [
      [client, upstream],
      [upstream, client],
    ]) {
      sockets.add(one.setNoDelay(true));
      one.on('error', () => undefined).on('close', () => other.destroy());
    }
    upstream.pipe(client);
    client.on('data', (chunk) => {
      const length = proxy.freezeAt?.(chunk);
      upstream.write(chunk.subarray(0, length));
      if (length === undefined) return;
      proxy.frozen++;
      client.pause().removeAllListeners('close');
      upstream.unpipe(client).pause();
    });
  });
  await once(listener.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    listener.close();
    for (const socket of sockets) socket.destroy();
  });
  return Object.assign(proxy, { url: server.url.replace(`:${server.port}`, `:${listener.address().port}`) });
}
