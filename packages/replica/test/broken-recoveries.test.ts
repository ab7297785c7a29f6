import { electionMachine } from '@xstate-elect/election';
import { expect, test } from 'vitest';
import { keptStorage } from '../../test-support/cluster';
import { outputOf, script } from '../../test-support/script';
import { lead } from '../../xstate-elect/src/index';

const op = ({ message }) => message.body?.op;
const between = (id, peers) => (l) =>
  (l.from === id && peers.includes(l.to)) || (l.to === id && peers.includes(l.from));
const state = (s, id) => s.processorOf(id).getSnapshot();

/** `id` restarts empty, hears from `census`, and its later requests reach only `copy`. */
function recover(s, id, census, copy, options = {}) {
  s.take((l) => l.from === id || l.to === id);
  s.start(id, options);
  s.flow((l) => between(id, census)(l) && op(l) !== 'copy' && op(l) !== 'reserve');
  s.flow(between(id, copy));
  s.take((l) => l.from === id || l.to === id);
}

function twoBrokenRecoveries() {
  const s = script({ size: 5 });
  recover(s, 'e', [...'abc'], ['a']);
  recover(s, 'e', [...'abc'], ['a']);
  expect(state(s, 'e').value).toBe('starting');
  return s;
}

test('has one winner after a replica needed three tries to recover', () => {
  const s = twoBrokenRecoveries();
  recover(s, 'e', [...'bcd'], [...'abc']);
  s.flow();
  const x = s.run('x', electionMachine);
  s.call('x', ['e']);
  recover(s, 'e', [...'bcd'], [...'bcd']);
  s.call('x', [...'ab']);
  const y = s.run('y', electionMachine);
  s.call('y', [...'cde']);
  expect([outputOf(x)?.won, outputOf(y)?.won]).toEqual([undefined, true]);
});

test('counts the vote of a replica that needed three tries to recover', () => {
  const s = twoBrokenRecoveries();
  recover(s, 'e', [...'bcd'], [...'bcd']);
  expect(state(s, 'e').value).toBe('ready');
  for (const id of 'cd') s.world.crash(id);
  const x = s.run('x', electionMachine);
  for (let i = 0; i < 9; i++) {
    s.flow();
    s.wait(1000);
  }
  expect(outputOf(x)?.won).toBe(true);
});

test('brings nothing of a half-saved copy into a new cluster', async () => {
  const s = script();
  const old = s.start('old');
  for (let i = 0; i < 3; i++) {
    const done = lead(old, { key: 'k' }, () => {});
    s.flow();
    await new Promise((resolve) => setTimeout(resolve));
    s.flow();
    await done;
  }
  old.stop();
  // c recovers, and loses power after its registers are on disk and before its record is.
  const disk = keptStorage();
  const cut = {
    open(id, events) {
      const log = disk.open(id, events);
      return { close() {}, put: (key, value, durable) => value.founding || log.put(key, value, durable) };
    },
  };
  recover(s, 'c', [...'ab'], [...'ab'], { storage: cut });
  // The old cluster ends. All three meet empty and found a new one.
  for (const id of 'abc') s.world.crash(id);
  s.start('a');
  s.start('b');
  s.start('c', { storage: disk });
  s.flow();
  expect([...'abc'].map((id) => state(s, id).value)).toEqual(['ready', 'ready', 'ready']);

  const terms = [];
  const job = (term) => new Promise(() => terms.push(term));
  lead(s.start('x'), { key: 'k' }, job).catch(() => {});
  s.flow();
  expect(terms).toHaveLength(1);
  recover(s, 'b', [...'ac'], [...'ac']); // one ordinary restart
  lead(s.start('y'), { key: 'k' }, job).catch(() => {});
  for (let i = 0; i < 5; i++) {
    s.flow(between('y', [...'bc']));
    s.wait(50);
  }
  expect(terms.filter((term) => term.isLeader()).map((term) => term.token)).toHaveLength(1);
});
