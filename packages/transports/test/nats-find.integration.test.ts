import { describe, expect, it } from 'vitest';
import { until } from '../../test-support/cli';
import { lacks } from '../../test-support/programs';
import { natsTransport } from '../../xstate-elect/src/nats';
import { bare, joining, natsServer, peersOf } from './support/networks';

const candidate = (id, settings) => joining(natsTransport(settings), { id, address: `at ${id}`, join: ['any'] });

const claims = (...all) => until(() => all.every((one) => one.of('claimed').length > 0));

describe.skipIf(lacks('nats-server'))('find on NATS', () => {
  it('waits for its first connection, and stays within its prefix', async () => {
    const { url: servers } = await natsServer();
    await claims(candidate('%all', { servers }), candidate('other', { servers, prefix: 'xstate-elect.other' }));
    const peers = peersOf({ a: 'at a', '%all': 'at %all' });
    expect(await candidate('a', { servers }).find()).toEqual({ peers, missing: [] });
  });

  it('does not take a server that is gone for an empty cluster', async () => {
    const server = await natsServer();
    const a = candidate('a', { servers: server.url });
    await claims(a);
    server.child.kill('SIGKILL');
    expect(await a.find()).toMatchObject({ peers: [], missing: [{ address: 'NATS' }] });
  });

  it('tells of wrong credentials as a refusal', async () => {
    const { url: servers } = await natsServer({ config: 'authorization { token: right }' });
    const missing = [{ address: 'NATS', reason: expect.stringContaining('Authorization'), isRefusal: true }];
    expect(await candidate('a', { servers }).find()).toEqual({ peers: [], missing });
  });

  it('fails a second candidate with one id', async () => {
    const { url: servers } = await natsServer();
    await claims(candidate('a', { servers }));
    const twin = candidate('a', { servers });
    await until(() => expect(twin.of('failed')[0].error.message).toContain('the id "a" is already in use'));
  });

  it('needs no new permission for a configured replica, but does for a candidate', async () => {
    const permissions = '{ subscribe: ["xstate-elect.a.>", "xstate-elect.b.>", "xstate-elect.c.>", "_INBOX.>"] }';
    const server = await natsServer({
      config: `authorization { users: [{ user: u, password: p, permissions: ${permissions} }] }`,
    });
    const settings = { servers: server.url, options: { user: 'u', pass: 'p' } };
    const listed = ['a', 'b'].map((id) => bare(natsTransport(settings), id, { a: '', b: '' }));
    const c = candidate('c', settings);
    await until(() => expect(c.of('failed')[0].error.message).toContain('Permissions Violation'));
    await until(() => listed.every((one) => one.of('connected').length > 0));
    listed[0].send(['b'], 'hello');
    await until(() => listed[1].got().length > 0);
    expect(listed.flatMap((one) => one.of('failed'))).toEqual([]);
  });
});
