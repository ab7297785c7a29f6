import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { launch, temporaryFolder } from '../../../test-support/cli';
import { startProcessor } from '../../../xstate-elect/src/index';

export async function listening(server, host = '127.0.0.1') {
  await new Promise((resolve) => server.listen(0, host, resolve));
  onTestFinished(() => {
    server.close();
    server.closeAllConnections?.();
  });
  return server.address().port;
}

let nextPort = 12_000 + (process.pid % 40) * 200;

/** Below the range that the system hands out, so no outgoing connection takes it while its server is down. */
export async function freePort() {
  const port = nextPort++;
  const server = createServer();
  const isFree = await new Promise((resolve) => {
    server.on('error', () => resolve(false)).listen(port, '127.0.0.1', () => server.close(() => resolve(true)));
  });
  return isFree ? port : freePort();
}

export async function addressesOf(ids, scheme = 'ws') {
  const entries = [];
  for (const id of ids) entries.push([id, `${scheme}://127.0.0.1:${await freePort()}`]);
  return Object.fromEntries(entries);
}

/** A self-signed certificate for 127.0.0.1. */
export function certificate() {
  const folder = temporaryFolder();
  const options = '-x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -keyout key -out cert';
  const subject = ['-subj', '/CN=replica', '-addext', 'subjectAltName=IP:127.0.0.1'];
  execFileSync('openssl', ['req', ...options.split(' '), ...subject], { cwd: folder, stdio: 'pipe' });
  const [cert, key] = ['cert', 'key'].map((name) => readFileSync(join(folder, name), 'utf8'));
  return { cert, key, ca: cert };
}

export async function natsServer({ port = undefined, config = '' } = {}) {
  const file = join(temporaryFolder(), 'nats.conf');
  const chosen = port ?? (await freePort());
  writeFileSync(file, `listen: 127.0.0.1:${chosen}\n${config}`);
  const server = launch('nats-server', ['-c', file]);
  await server.says(/Server is ready/);
  return Object.assign(server, { port: chosen, url: `nats://127.0.0.1:${chosen}` });
}

/** A processor that stops with the test, with all that it has emitted in `events`. */
export function running(options) {
  const processor = startProcessor(options);
  const events = [];
  processor.on('*', (event) => events.push(event));
  onTestFinished(() => void processor.stop());
  const reasons = (type = 'message.dropped') => events.filter((one) => one.type === type).map((one) => one.reason);
  return Object.assign(processor, { events, reasons });
}
