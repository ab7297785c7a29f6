import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { temporaryFolder, until } from '../../test-support/cli';
import { lacks } from '../../test-support/programs';
import { natsTransport } from '../src/nats';
import { bare, certificate, natsServer, relay } from './support/networks';

const start = (id, servers, options = {}) => bare(natsTransport({ servers, options }), id, { a: '' });
const claimed = (replica) => until(() => replica.of('claimed').length > 0);

async function expectToReach(replica, guest) {
  const message = `${replica.of('received').length} and more`;
  await until(() => {
    guest.send(['a'], message);
    return replica.of('received').some(({ messages }) => messages.includes(message));
  });
  expect([...replica.of('failed'), ...guest.of('failed')]).toEqual([]);
}

function reload(server, from, to) {
  writeFileSync(server.file, readFileSync(server.file, 'utf8').replace(from, to));
  server.child.kill('SIGHUP');
}

function tlsConfig({ cert, key }) {
  const [certFile, keyFile] = ['cert', 'key'].map((name) => join(temporaryFolder(), name));
  writeFileSync(certFile, cert);
  writeFileSync(keyFile, key);
  return `tls { cert_file: "${certFile}", key_file: "${keyFile}" }`;
}

describe.skipIf(lacks('nats-server'))('authorization', () => {
  const DENIED = 'cannot use NATS: Authorization Violation';

  it('is tried again however often it fails, at the start and later', async () => {
    const server = await natsServer({ config: 'authorization { token: wrong }' });
    const [a, guest] = ['a', 'g'].map((id) => start(id, `NATS://right@127.0.0.1:${server.port}`));
    await until(() => expect(guest.reasons('refused')).toEqual([DENIED]));
    reload(server, 'wrong', 'right');
    await expectToReach(a, guest);
    const denials = () => server.stderr.split('authentication error').length;
    const before = denials();
    reload(server, 'right', 'wrong');
    await until(() => denials() > before + 8);
    expect([guest.reasons('refused'), guest.reasons('disconnected').at(-1)]).toEqual([[DENIED], DENIED]);
    reload(server, 'wrong', 'right');
    await expectToReach(a, guest);
  });

  it('outlives an authenticator that throws while it reconnects', async () => {
    const server = await natsServer({ config: 'authorization { token: first }' });
    const file = join(temporaryFolder(), 'token');
    let read = () => 'first';
    const [a, guest] = ['a', 'g'].map((id) => start(id, server.url, { authenticator: () => ({ auth_token: read() }) }));
    await expectToReach(a, guest);
    read = () => readFileSync(file, 'utf8');
    reload(server, 'first', 'second');
    await until(() => expect(a.reasons('dropped')).toContainEqual(expect.stringContaining('ENOENT')));
    writeFileSync(file, 'second');
    await expectToReach(a, guest);
  });
});

describe.skipIf(lacks('nats-server'))('a poor link', () => {
  it('is left for another server when it goes silent with a full queue', async () => {
    const server = await natsServer();
    const link = await relay(server.port);
    const a = start('a', server.url);
    // Dialling the silent server again would take longer than the test may.
    const options = { noRandomize: true, pingInterval: 500, timeout: 600_000 };
    const guest = start('g', [`127.0.0.1:${link.port}`, server.url], options);
    await expectToReach(a, guest);
    link.freeze();
    for (let count = 0; count < 20; count++) guest.send(['a'], 'x'.repeat(1e6));
    await until(() => expect(guest.reasons('disconnected')).toEqual(['the connection to NATS was lost']));
    await expectToReach(a, guest);
  });

  it('does not hide that an id is in use, at a round trip of 1.3 s', async () => {
    const server = await natsServer();
    await claimed(start('a', server.url));
    const second = start('a', `127.0.0.1:${(await relay(server.port, 1300)).port}`);
    await until(() => second.events.length > 1);
    expect(second.events[1].error?.message).toBe('the id "a" is already in use by another live process');
  });

  it('gets more time to connect after a timeout', async () => {
    const link = await relay((await natsServer()).port, 200);
    await claimed(start('a', `127.0.0.1:${link.port}`, { timeout: 100 }));
  });
});

describe.skipIf(lacks('nats-server', 'openssl'))('TLS', () => {
  it.each([{}, { tls: undefined }, { tls: null }, { tls: false }])('is demanded by tls:// with %o', async (options) => {
    const guest = start('g', `TLS://127.0.0.1:${(await natsServer()).port}`, options);
    await until(() => expect(guest.reasons('refused')).toEqual(["cannot use NATS: server does not support 'tls'"]));
  });

  it('names a missing caFile, and then accepts a certificate for the IP address', async () => {
    const tls = certificate();
    const { port } = await natsServer({ config: tlsConfig(tls) });
    const caFile = join(temporaryFolder(), 'ca');
    const [a, guest] = ['a', 'g'].map((id) => start(id, `tls://127.0.0.1:${port}`, { tls: { caFile } }));
    await until(() => expect(guest.reasons('refused')).toEqual([`cannot use NATS: ${caFile} doesn't exist`]));
    writeFileSync(caFile, tls.ca);
    await expectToReach(a, guest);
  });

  it('refuses a certificate for another IP address', async () => {
    const tls = certificate();
    const { port } = await natsServer({ host: '127.0.0.2', config: tlsConfig(tls) });
    const guest = start('g', `tls://127.0.0.2:${port}`, { tls: { ca: tls.ca } });
    await until(() => expect(guest.reasons('refused')).toEqual([expect.stringContaining('IP: 127.0.0.2 is not in')]));
  });

  it('names a certificate that is not trusted when it reconnects', async () => {
    const tls = certificate();
    const server = await natsServer({ config: tlsConfig(tls) });
    const a = start('a', `tls://127.0.0.1:${server.port}`, { tls: { ca: tls.ca } });
    await claimed(a);
    await server.kill();
    await natsServer({ port: server.port, config: tlsConfig(certificate()) });
    await until(() => expect(a.reasons('dropped')).toContainEqual(expect.stringMatching(/self.signed certificate/)));
  });
});
