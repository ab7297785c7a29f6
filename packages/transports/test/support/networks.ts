import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { createActor, fromCallback } from 'xstate';
import { launch, temporaryFolder, until } from '../../../test-support/cli';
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

export const peersOf = (addresses) => Object.entries(addresses).map(([id, address]) => ({ id, address }));

/** A self-signed certificate. */
export function certificate(name = 'IP:127.0.0.1') {
  const folder = temporaryFolder();
  const options = '-x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -keyout key -out cert';
  const subject = ['-subj', '/CN=replica', '-addext', `subjectAltName=${name}`];
  execFileSync('openssl', ['req', ...options.split(' '), ...subject], { cwd: folder, stdio: 'pipe' });
  const [cert, key] = ['cert', 'key'].map((name) => readFileSync(join(folder, name), 'utf8'));
  return { cert, key, ca: cert };
}

export async function natsServer({ host = '127.0.0.1', port = undefined, config = '' } = {}) {
  const file = join(temporaryFolder(), 'nats.conf');
  const chosen = port ?? (await freePort());
  writeFileSync(file, `listen: ${host}:${chosen}\n${config}`);
  const server = launch('nats-server', ['-c', file]);
  await server.says(/Server is ready/);
  return Object.assign(server, { file, port: chosen, url: `nats://${host}:${chosen}` });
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

/** A transport with no processor around it, which stops with the test. */
export function bare(logic, id, addresses, listener = () => {}) {
  const input = { id, replicas: Object.keys(addresses), addresses: new Map(Object.entries(addresses)) };
  return bareWith(logic, input, listener);
}

/** The same with no list: `input` has `id`, and may have `join` and `address`. */
export const joining = (logic, input, listener = () => {}) =>
  bareWith(logic, { replicas: [], join: [], ...input }, listener);

function bareWith(logic, input, listener) {
  const events = [];
  const wrapper = fromCallback(({ receive }) =>
    logic.config({ input, receive, sendBack: (event) => events.push(event) && listener(event) }),
  );
  const transport = createActor(wrapper).start();
  onTestFinished(() => void transport.stop());
  const of = (type) => events.filter((event) => event.type === type);
  return {
    events,
    of,
    reasons: (type) => of(type).map(({ reason }) => reason),
    send: (to, message) => transport.send({ type: 'send', to, message }),
    got: () => of('received').flatMap(({ messages }) => messages),
    list: (peers) => transport.send({ type: 'peers', peers: peersOf(peers) }),
    stop: () => transport.stop(),
    async find() {
      const before = of('found').length;
      transport.send({ type: 'find' });
      await until(() => of('found').length > before);
      const { peers, missing } = of('found')[before];
      return { peers, missing };
    },
  };
}

/** Passes connections on to a port. A new one costs a round trip, as in TCP. Once `frozen`, it reads nothing more. */
export async function relay(port, roundTrip = 0) {
  const sockets = [];
  let frozen = false;
  const server = createServer((near) => {
    sockets.push(near.on('error', () => {}));
    if (frozen) return;
    const far = connect(port, '127.0.0.1').on('error', () => {});
    sockets.push(far);
    const pass = (from, to, opens) => {
      let queue = sleep(opens);
      const later = (act) => {
        const due = sleep(roundTrip / 2);
        queue = queue.then(() => due).then(act);
      };
      from.on('data', (data) => later(() => to.write(data))).on('close', () => later(() => to.destroy()));
    };
    pass(near, far, 1.5 * roundTrip);
    pass(far, near, 2 * roundTrip);
  });
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
  });
  function freeze() {
    frozen = true;
    for (const socket of sockets) socket.pause();
  }
  return { port: await listening(server), freeze };
}
