import { assign, createActor, createMachine, toPromise, waitFor } from 'xstate';
import {
  ask,
  elect,
  getName,
  holdName,
  lead,
  leadershipMachine,
  singleton,
  startEntities,
  stopProcessor,
  watchLeader,
  watchNames,
  whenReady,
  whileLeader,
  withLock,
} from '../xstate-elect/src/index';
import { electionMachine, getNameMachine } from '../xstate-elect/src/machines';

// Every public call and machine, on any kind of cluster. It runs in Node and in a page, so it needs no test runner.
// A scenario gets two processors of one cluster, `a` and `b`, and a key of its own. It returns what it saw.

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const tokenOf = ({ token }) => token;
const nameOfError = (promise) =>
  promise.then(
    () => 'no error',
    ({ name }) => name,
  );
const rises = (tokens) => tokens.every((token, at) => Number.isSafeInteger(token) && token > (tokens[at - 1] ?? 0));

async function until(holds) {
  for (const end = Date.now() + 30_000; !holds(); await sleep(5))
    if (Date.now() > end) throw new Error(`never held: ${holds}`);
}

/** Makes the call with a job that runs until `release`, and resolves once it has begun. */
async function hold(call, processor, options) {
  let [term, release] = [];
  const ended = call(
    processor,
    { lease: 30_000, ...options },
    (given) => new Promise((resolve) => ([term, release] = [given, resolve])),
  );
  ended.catch(() => undefined);
  await until(() => term);
  return { term, release: () => Promise.all([release(), ended]) };
}

const AWKWARD = [
  "'; drop table xstate_elect; --",
  ']] .. error() --',
  '\0',
  '\ud800',
  '\udc00',
  'a b/c:{d}*%_\\',
  '"\n',
  'é',
  'e\u0301',
  '語'.repeat(900),
  '#',
  'A',
  'a',
];

const notes = createMachine({
  context: { notes: [] },
  initial: 'open',
  states: {
    open: { on: { close: 'closing' } },
    closing: { after: { 300: 'closed' } },
    closed: {},
  },
  on: { note: { actions: assign({ notes: ({ context, event }) => [...context.notes, event.text] }) } },
});
const note = (text) => ({ type: 'note', text });

const scenarios = {
  'a singleton takes events from both copies, and goes on with its state and timer on the other': {
    async run({ a, b, key }) {
      const start = (processor) => createActor(singleton(notes), { input: { processor, key, lease: 30_000 } }).start();
      const first = start(a);
      await ask(first, note('a'));
      const second = start(b);
      for (const text of AWKWARD) second.send(note(text));
      await Promise.all([first, second].map((one) => ask(one, note('once'), { id: 'request' })));
      await ask(second, note('語'.repeat(100_000)));
      await ask(first, { type: 'close' });
      first.stop();
      const hasMoved = ({ leader }) => leader?.id === b.getSnapshot().context.id;
      const { state } = await waitFor(second, (now) => hasMoved(now) && now.state?.matches('closed'));
      second.stop();
      const seen = state.context.notes;
      const isInOrder = JSON.stringify(seen.slice(1, -1).filter((text) => text !== 'once')) === JSON.stringify(AWKWARD);
      return [seen.length - AWKWARD.length, isInOrder, seen.at(-1).length];
    },
    expected: [3, true, 100_000],
  },
  'entities are asked, followed, read and deleted from both copies, and outlive their host': {
    async run({ a, b, key: kind }) {
      const [first, second] = [a, b].map((one) =>
        startEntities(one, { kind, machine: notes, shards: 4, lease: 30_000 }),
      );
      const ids = AWKWARD.map((text) => text.slice(0, 512));
      let followed;
      second.subscribe('a', (state) => (followed = state?.context.notes));
      await Promise.all(ids.flatMap((id) => [first, second].map((one) => one.ask(id, note(id)))));
      await until(() => followed?.length === 2);
      await first.delete('A');
      await first.stop();
      const states = await Promise.all(ids.map((id) => second.read(id)));
      await second.stop();
      return ids.filter((id, at) => states[at]?.context.notes.join() !== `${id},${id}`);
    },
    expected: ['A'],
  },
  'elect has one winner, whom later callers learn': {
    async run({ a, b, key }) {
      const results = await Promise.all([a, b, a, b].map((processor) => elect(processor, { key })));
      const [{ winner }, ...others] = results.filter(({ won }) => won);
      await sleep(300);
      const later = await elect(b, { key });
      return [others.length, later.won, later.winner === winner];
    },
    expected: [0, false, true],
  },
  'getName gives each name once, and refuses another size': {
    async run({ a, b, key: pool }) {
      const names = await Promise.all([a, b, a].map((processor) => getName(processor, { pool, size: 3 })));
      const errors = [
        await nameOfError(getName(b, { pool, size: 3 })),
        await nameOfError(getName(b, { pool, size: 4 })),
      ];
      return [names.map(({ name }) => name).sort(), errors];
    },
    expected: [
      [0, 1, 2],
      ['PoolExhaustedError', 'RefusedError'],
    ],
  },
  'lead and withLock exclude each other, with rising tokens': {
    async run({ a, b, key }) {
      const tokens = [];
      let [running, most] = [0, 0];
      const job = async ({ token }) => {
        tokens.push(token);
        most = Math.max(most, ++running);
        await sleep(10);
        running--;
      };
      await Promise.all(
        [a, b, a, b, a, b].flatMap((one) => [lead(one, { key }, job), withLock(one, { key, wait: 50_000 }, job)]),
      );
      return [tokens.length, most, rises(tokens)];
    },
    expected: [12, 1, true],
  },
  'withLock names the holder, and atLeast keeps the key busy': {
    async run({ a, b, key }) {
      const held = await hold(withLock, a, { key, value: 1, atLeast: 600_000 });
      const attempt = () =>
        withLock(b, { key, wait: 0 }, tokenOf).catch(({ name, holder }) => [name, holder?.id ?? null]);
      const during = await attempt();
      await held.release();
      return [during, await attempt()];
    },
    expected: [
      ['LockBusyError', 'a'],
      ['LockBusyError', null],
    ],
  },
  'leases are renewed, and a crashed holder is replaced': {
    async run({ a, b, key }) {
      const held = await Promise.all([1, 2, 3].map((n) => hold(lead, a, { key: `${key}${n}`, lease: 3000 })));
      let token;
      const next = lead(b, { key: `${key}1` }, (term) => (token = term.token));
      await sleep(4000);
      const before = [held.map(({ term }) => term.isLeader()), token ?? null];
      a.stop();
      return [before, rises([held[0].term.token, await next])];
    },
    expected: [[[true, true, true], null], true],
  },
  'watchLeader follows a hand-over': {
    async run({ a, b, key }) {
      let leader;
      const stop = watchLeader(b, { key }, (seen) => (leader = seen));
      await until(() => leader === null);
      const seen = [];
      for (const processor of [a, b]) {
        const held = await hold(lead, processor, { key, value: { port: 80 } });
        await until(() => leader?.token === held.term.token);
        seen.push([leader.id, leader.value]);
        await held.release();
        await until(() => leader === null);
      }
      stop();
      return seen;
    },
    expected: [
      ['a', { port: 80 }],
      ['b', { port: 80 }],
    ],
  },
  'holdName shares out a pool, and watchNames shows it': {
    async run({ a, b, key: pool }) {
      let holders;
      const stop = watchNames(b, { pool }, (seen) => (holders = seen));
      const held = await Promise.all([a, a].map((processor) => hold(holdName, processor, { pool, size: 2 })));
      const third = hold(holdName, b, { pool, size: 2 });
      await until(() => holders?.length === 2);
      const full = holders.map(({ name, id }) => [name, id]);
      await held[0].release();
      const { term, release } = await third;
      await until(() => holders.some(({ id }) => id === 'b'));
      await Promise.all([release(), held[1].release()]);
      await until(() => holders.length === 0);
      stop();
      return [full, term.name === held[0].term.name, rises([held[0].term.token, term.token])];
    },
    expected: [
      [
        [0, 'a'],
        [1, 'a'],
      ],
      true,
      true,
    ],
  },
  'any text is a key of its own': {
    async run({ a, b, key }) {
      const keys = AWKWARD.map((text) => `${key}${text}`);
      const held = await Promise.all(keys.map((one) => hold(lead, a, { key: one, value: one.slice(0, 100) })));
      const busy = (one) =>
        withLock(b, { key: one, wait: 0 }, tokenOf).catch(({ holder }) => holder?.value === one.slice(0, 100));
      const seen = [
        await Promise.all(keys.map(busy)),
        await Promise.all(keys.map(async (one) => (await elect(a, { key: one, timeout: 30_000 })).won)),
      ];
      await Promise.all(held.map(({ release }) => release()));
      return seen.map((all) => all.filter((one) => one === true).length);
    },
    expected: [AWKWARD.length, AWKWARD.length],
  },
  'the one-off machines end with their results': {
    async run({ a, key }) {
      const outputOf = (machine, input) =>
        toPromise(createActor(machine, { input: { processor: a, ...input } }).start());
      return [await outputOf(electionMachine, { key }), await outputOf(getNameMachine, { pool: key, size: 1 })];
    },
    expected: [{ won: true, winner: 'a' }, { name: 0 }],
  },
  'whileLeader takes over from a leadershipMachine that resigns, and hands back when its processor stops': {
    async run({ a, b, key }) {
      const leads = (actor) => waitFor(actor, (snapshot) => snapshot.hasTag('leading'), { timeout: 30_000 });
      const options = { key, lease: 600_000, grace: 100 };
      const counter = createMachine({
        context: { count: 0 },
        on: { add: { actions: assign({ count: ({ context }) => context.count + 1 }) } },
      });
      const first = createActor(leadershipMachine, { input: { processor: a, ...options } }).start();
      const tokens = [(await leads(first)).context.token];
      const second = createActor(whileLeader(counter), { input: { processor: b, ...options } }).start();
      first.send({ type: 'resign' });
      tokens.push((await leads(second)).context.token);
      second.send({ type: 'add' });
      const { count } = second.getSnapshot().state.context;
      first.send({ type: 'campaign' });
      await stopProcessor(b);
      tokens.push((await leads(first)).context.token);
      for (const actor of [first, second]) actor.stop();
      return [count, rises(tokens)];
    },
    expected: [1, true],
  },
};

/** Rows for `test.each`: a scenario's name, and what it must return. */
export const everyCall = Object.entries(scenarios).map(([name, { expected }]) => [name, expected]);

/** `start(id)` returns a new processor of the cluster. */
export async function runScenario(name, start) {
  const [a, b] = ['a', 'b'].map((id) => start(id));
  try {
    await Promise.all([a, b].map(whenReady));
    return await scenarios[name].run({ a, b, key: `k${Object.keys(scenarios).indexOf(name)}-` });
  } finally {
    await Promise.all([a, b].map(stopProcessor));
  }
}
