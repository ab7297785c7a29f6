import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readReplicas } from '@xstate-elect/processor';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { temporaryFolder } from '../../test-support/cli';
import { elect } from '../../xstate-elect/src/index';
import { webSocketTransport } from '../../xstate-elect/src/node';
import { addressesOf, running } from './support/networks';
import { startProgram } from './support/programs';
import { dial, greet, ping, request } from './support/raw-peer';

const secret = 'the secret';

/** Would change the replica's state, if it were ever taken. */
const vote = (key) => [request('election', key, { slot: 'door', put: true })];

/** Everything that the peer has sent is dealt with once a ping after it is answered. */
async function drain(peer) {
  peer.say([ping()]);
  expect(await peer.next()).toMatchObject([{ type: 'reply', verdict: 'ok', body: null }]);
}

it('changes no state and goes on serving in 256 MB, whatever it is sent', async () => {
  const replicas = await addressesOf(['a']);
  const data = temporaryFolder();
  const replica = startProgram('replica', { id: 'a', replicas, secret, data }, ['--max-old-space-size=256']);
  await replica.says(/ready/);
  const guest = running({ id: 'g', replicas, transport: webSocketTransport({ secret }) });
  const stored = () =>
    createHash('sha256')
      .update(readFileSync(join(data, 'replica.log')))
      .digest('hex');
  const state = async () => ({ status: await readReplicas(guest, 30_000), stored: stored() });
  let elections = 0;

  async function survives(reason, abuse) {
    const before = await state();
    await abuse();
    await replica.says(reason);
    expect(await state()).toEqual(before);
    const election = { key: `after ${elections++}`, timeout: 30_000 };
    expect(await elect(guest, election)).toEqual({ won: true, winner: 'g' });
    // A winner records its win without waiting. This answer comes once that is on the disk.
    expect(await elect(guest, election)).toEqual({ won: false, winner: 'g' });
    expect(stored()).not.toBe(before.stored);
  }

  await survives(/its secret is not the one offered/, async () => {
    const peer = await greet(replicas.a, 'a guess');
    peer.say(vote('wrong secret'));
    expect(peer.answer.type).toBe('refusal');
    await peer.closed;
  });

  await survives(/its secret is not the one offered/, async () => {
    const honest = await greet(replicas.a, secret);
    expect(honest.answer.type).toBe('welcome');
    honest.socket.close();
    await honest.closed;
    const peer = await dial(replicas.a);
    peer.say(honest.hello);
    await peer.next();
    peer.say(honest.proof);
    peer.say(vote('replay'));
    expect((await peer.next()).type).toBe('refusal');
    await peer.closed;
  });

  await survives(/larger than the limit of 8388608 bytes/, async () => {
    const huge = JSON.stringify([...vote('huge'), 'x'.repeat(100e6)]);
    for (const peer of [await dial(replicas.a), await greet(replicas.a, secret)]) {
      peer.socket.send(huge);
      await peer.closed;
    }
  });

  await survives(/8192 bytes before the handshake/, async () => {
    const strangers = await Promise.all(Array.from({ length: 50 }, () => dial(replicas.a)));
    const unfinished = Buffer.alloc(2 ** 20);
    for (const { socket } of strangers) socket.send(unfinished, { fin: false });
    await Promise.all(strangers.map((peer) => peer.closed));
  });

  await survives(/nested deeper than the limit of 64[\s\S]*limit of 1000000 values/, async () => {
    const peer = await greet(replicas.a, secret, { from: 'deep' });
    const first = JSON.stringify(vote('deep')[0]);
    peer.socket.send(`[${first},${'['.repeat(3e6)}${']'.repeat(3e6)}]`);
    peer.socket.send(`[${first},${'{"a":'.repeat(1e6)}0${'}'.repeat(1e6)}]`);
    peer.socket.send(`[${first},[${'{},'.repeat(2.7e6)}0]]`);
    peer.socket.send(`[[${'{},'.repeat(499_000)}0]]`);
    await drain(peer);
  });

  await survives(/a frame is not JSON/, async () => {
    const json = (arbitrary) => arbitrary.map((value) => JSON.stringify(value));
    const anyFrame = fc.oneof(fc.uint8Array(), fc.string({ unit: 'grapheme' }), json(fc.array(fc.jsonValue())));
    const frames = fc.sample(anyFrame, { seed: 5, numRuns: 10_000 });
    const peer = await greet(replicas.a, secret, { from: 'random' });
    for (const frame of frames) if (frame !== '?') peer.socket.send(frame);
    await drain(peer);
    for (const frame of frames.slice(0, 200)) {
      const stranger = await dial(replicas.a);
      stranger.socket.send(frame);
      await stranger.closed;
    }
  });

  const before = stored();
  const honest = await greet(replicas.a, secret, { from: 'honest' });
  honest.say(vote('honest'));
  await honest.next();
  expect(stored()).not.toBe(before);

  await replica.kill('SIGTERM');
  const { code, stdout, stderr } = await replica.ended;
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  expect(Number(/peak (\d+) MB/.exec(stdout)[1])).toBeLessThan(256);
});
