import { once } from 'node:events';
import { request } from 'node:http';
import { expect, it } from 'vitest';
import { temporaryFolder } from '../../test-support/cli';
import { addressesOf, freePort } from './support/networks';
import { startOnRuntime } from './support/programs';
import { dial } from './support/raw-peer';

// What differs between versions of Node, Bun and Deno. TEST_RUNTIME is the command to try, and this Node by default.

async function startApp(settings = {}) {
  const port = await freePort();
  const app = await startOnRuntime('shared-server', { port, ...settings });
  await app.says(/ready/);
  return Object.assign(app, { port });
}

async function offerHttp2(port) {
  const headers = { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c', 'http2-settings': '' };
  const offer = request({ host: '127.0.0.1', port, method: 'POST', headers, agent: false }).end('a=1');
  const [response] = await once(offer, 'response');
  return [response.statusCode, (await response.toArray()).join('')];
}

it("leaves a POST that offers HTTP/2 to the app's request handler", async () => {
  expect(await offerHttp2((await startApp()).port)).toEqual([200, 'a=1']);
});

it("leaves it to the app's upgrade listener, if there is one", async () => {
  expect(await offerHttp2((await startApp({ withUpgrades: true })).port)).toEqual([418, '']);
});

it('closes a connection that sends too much before its handshake', async () => {
  const app = await startApp();
  const peer = await dial(`ws://127.0.0.1:${app.port}/one`);
  peer.socket.send(Buffer.alloc(2 ** 16), { fin: false });
  await peer.closed;
  expect((await app.says(/ready\n(.+)\n/))[1]).toBe('more than the limit of 8192 bytes before the handshake');
});

it('leads over its own port with a log on disk, and then exits by itself', async () => {
  const { ended } = await startOnRuntime('exits', { replicas: await addressesOf(['a']), data: temporaryFolder() });
  expect(await ended).toMatchObject({ code: 0, stdout: 'token 1\n', stderr: '' });
});
