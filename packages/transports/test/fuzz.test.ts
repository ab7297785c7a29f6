import { describeSetup } from '@xstate-elect/communicate';
import { spaces } from '@xstate-elect/leadership/spaces';
import { runtimeOf } from '@xstate-elect/processor';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fromCallback } from 'xstate';
import { keptStorage } from '../../test-support/cluster';
import { elect, startProcessor, whenReady } from '../../xstate-elect/src/index';
import { readFrame, writeMessage } from '../src/frames';
import { Reassembler, split } from '../src/nats/parts';
import { Outbox } from '../src/outbox';

const seeded = (numRuns) => ({ seed: 20, numRuns });
const nested = (depth, core = '0') => `${'['.repeat(depth)}${core}${']'.repeat(depth)}`;
const punctuation = fc.string({ unit: fc.constantFrom(...'[]{}",:\\0 ') });

it('takes a text for a frame exactly when it is a JSON list', () => {
  const texts = fc.oneof(fc.string({ unit: 'binary' }), punctuation, fc.json({ maxDepth: 5 }));
  const parse = (text) => {
    try {
      return JSON.parse(text);
    } catch {
      return undefined;
    }
  };
  fc.assert(
    fc.property(texts, (text) => {
      const messages = parse(text);
      expect(readFrame('x', text)).toEqual(
        Array.isArray(messages)
          ? { type: 'received', from: 'x', messages }
          : { type: 'dropped', from: 'x', reason: expect.stringMatching(/^a frame is not/) },
      );
    }),
    seeded(3000),
  );
});

it('measures depth past any string, whatever brackets and escapes it holds', () => {
  fc.assert(
    fc.property(punctuation, fc.integer({ min: 60, max: 68 }), (text, depth) => {
      const string = JSON.stringify(text);
      const { type } = readFrame('x', `[${string},${nested(depth - 1, string)}]`);
      expect(type).toBe(depth <= 64 ? 'received' : 'dropped');
    }),
    seeded(2000),
  );
});

it('limits the messages of a frame, and the bytes of a message', () => {
  const count = (length) => readFrame('x', JSON.stringify(Array(length).fill(0))).type;
  expect([count(1024), count(1025)]).toEqual(['received', 'dropped']);
  const fits = (text) => writeMessage(text) !== undefined;
  const room = 8 * 2 ** 20 - '[""]'.length;
  expect(['x'.repeat(room), 'x'.repeat(room + 1), '名'.repeat(3e6)].map(fits)).toEqual([true, false, false]);
});

it('writes a broadcast once, and one frame for each peer in a tick', () => {
  const [frames, events, deferred] = [[], [], []];
  const outbox = new Outbox({
    defer: (flush) => deferred.push(flush),
    write: (...frame) => frames.push(frame),
    notify: (event) => events.push(event.reason),
  });
  let writings = 0;
  outbox.post({ to: ['a', 'b'], message: { toJSON: () => ++writings } });
  outbox.post({ to: ['a'], message: 'x'.repeat(9e6) });
  outbox.post({ to: ['a'], message: 2 });
  for (const flush of deferred) flush();
  expect([writings, deferred.length, frames.join(' ')]).toEqual([1, 1, 'a,[1,2] b,[1]']);
  expect(events).toEqual(['not sent: a message is larger than the limit of 8388608 bytes']);
});

it('joins the parts of a frame, and never makes one up when parts are lost', () => {
  const frames = fc.array(fc.uint8Array({ minLength: 5, maxLength: 12 }), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(frames, fc.uniqueArray(fc.nat(11), { maxLength: 3 }), (sent, lost) => {
      const parts = sent.flatMap((frame) => [...split(frame, 4)].map((part) => ({ frame, part })));
      const reassembler = new Reassembler();
      const joined = parts.map(({ part }, index) => lost.includes(index) || reassembler.add('x', ...part));
      const whole = sent.filter((frame) => !lost.some((index) => parts[index]?.frame === frame));
      expect(joined.filter((result) => result instanceof Uint8Array)).toEqual(whole);
    }),
    seeded(1000),
  );
});

/** Mostly a value that fits the field, so that requests get past validation and meet each other's state. */
const mostly = (fitting) => {
  const odd = fc.constantFrom(null, -1, 0.5, 2 ** 52, 2 ** 53, 1e308, '', '__proto__', [], [[]], {}, ['b', 'a']);
  return fc.oneof({ weight: 30, arbitrary: fitting }, odd, fc.jsonValue({ maxDepth: 2 }));
};
const oneOf = (...values) => mostly(fc.constantFrom(...values));
const ticket = oneOf('t', 'u', '__proto__');
const tickets = mostly(fc.subarray(['t', 'u', 'v']));
const size = oneOf(1, 3, 16_384);
const slots = [
  { slot: oneOf('door', 'door:1'), put: mostly(fc.boolean()) },
  { slot: oneOf('gate'), put: fc.record({ firsts: tickets, hopefuls: fc.option(tickets) }) },
  { slot: oneOf('rounds'), put: fc.array(fc.tuple(ticket, oneOf(0, 1, 2)), { maxLength: 2 }) },
  { slot: oneOf('pill:1', 'pill:2', 'constructor'), put: fc.record({ seen: tickets, low: tickets, listed: tickets }) },
].map((fields) => fc.record({ ...fields, read: oneOf(true) }, { requiredKeys: ['slot'] }));
const ballot = fc.oneof(...slots, fc.record({ winner: ticket }));
const leaseFields = fc.record({
  op: oneOf('renew', 'elect', 'elect', 'release', 'withdraw', 'peek', 'list', 'scan'),
  ...{ term: oneOf(0, 1, 2, 3), released: oneOf(0, 1), lease: oneOf(20, 3_600_000), waiting: oneOf(true, false) },
  ...{ ticket, size, holder: fc.option(fc.record({ id: ticket, value: oneOf('1', '{') }), { nil: undefined }) },
});
const lease = fc.tuple(leaseFields, ballot).map((parts) => Object.assign({}, ...parts));
const bodies = {
  cluster: fc.record({
    op: oneOf('ping', 'meet', 'copy'),
    confirming: oneOf(true),
    cluster: ticket,
    life: size,
    after: ticket,
  }),
  election: ballot,
  name: ballot,
  pool: fc.record({ size, put: mostly(fc.subarray([0, 1, 2, 9])) }, { requiredKeys: ['size'] }),
  lease,
  leasedName: lease,
};

it('has requests for every space', () => {
  expect(Object.keys(bodies).sort()).toEqual(['cluster', ...Object.keys(spaces)].sort());
});

function loneReplica(storage) {
  const sent = [];
  let notify;
  const transport = fromCallback(({ sendBack, receive }) => {
    notify = sendBack;
    receive(({ message }) => sent.push(JSON.parse(JSON.stringify(message))));
  });
  const processor = startProcessor({ id: 'a', replicas: ['a'], transport, storage });
  /** The reply to a message, if there is one. */
  const hand = (message) => {
    notify(readFrame('x', JSON.stringify([message])));
    return sent.splice(0).find(({ type }) => type === 'reply');
  };
  return { processor, hand };
}

it.each(Object.keys(bodies))('serves or drops any run of requests for %s, and can restart after it', async (space) => {
  const seen = { served: 0, dropped: 0 };
  const key = fc.constantFrom('0:p', '0:p', '0:p', 'pool:p', '__proto__', '');
  const requests = fc.array(fc.record({ key, body: mostly(bodies[space]) }), { minLength: 20, maxLength: 40 });
  await fc.assert(
    fc.asyncProperty(requests, async (run) => {
      const storage = keptStorage();
      const { processor, hand } = loneReplica(storage);
      await whenReady(processor);
      const { protocol, replicas: list, spaces: known } = runtimeOf(processor);
      const setup = describeSetup(protocol, list.ids);
      for (const { key, body } of run) {
        const before = [...storage.entries].join();
        const reply = hand({ type: 'request', call: 'c', setup, space, key, body });
        seen[reply ? 'served' : 'dropped']++;
        if (!reply) expect([...storage.entries].join()).toBe(before);
        else if (reply.verdict !== 'refused')
          expect(known.get(space).isAnswer(body, reply.verdict, reply.body)).toBe(true);
      }
      expect((await elect(processor, { key: 'afterwards' })).won).toBe(true);
      processor.stop();
      const restarted = loneReplica(storage).processor;
      await whenReady(restarted).finally(() => restarted.stop());
    }),
    seeded(80),
  );
  expect(Math.min(seen.served, seen.dropped)).toBeGreaterThan(100);
});

it('goes on serving after any envelope', async () => {
  const storage = keptStorage();
  const { processor, hand } = loneReplica(storage);
  await whenReady(processor);
  const before = [...storage.entries];
  const envelope = fc.record({
    ...{ type: oneOf('request', 'reply', 'news', 'awake'), setup: oneOf('1 fast a', '2 fast a', '1'), call: ticket },
    ...{ space: oneOf('lease', 'constructor', '__proto__'), key: ticket, body: fc.jsonValue(), verdict: oneOf('ok') },
  });
  for (const message of fc.sample(mostly(envelope), seeded(3000))) hand(message);
  expect([...storage.entries]).toEqual(before);
  expect((await elect(processor, { key: 'k' })).won).toBe(true);
  processor.stop();
});
