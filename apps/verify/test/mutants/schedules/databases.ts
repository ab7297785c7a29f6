import { runtimeOf } from '@xstate-elect/processor';
import { startRun } from '@xstate-elect/simulator';
import { SHORTEST_RESTORE } from '../../../src/databases/faults';
import { PROMPT, SimulatedDatabase } from '../../../src/databases/server';

const NEVER = 1e9;
const LEASE = 2000;
const HOUR = 3_600_000;
const AT_ONCE = 50;
const PEEK = { space: 'lease', key: 'key', body: { op: 'peek', waiting: false } };

/** A check in which p0 and p1 may lead one key on a database. It yields the broken rules of each of its runs. */
const onDatabase = (play, { excuses = [], ...setting } = {}) =>
  function* () {
    const adversary = { play: () => ({ startAt: () => NEVER, calmAt: NEVER }) };
    for (const seed of [1, 2, 3, 4]) {
      const shape = { procedure: 'leadership', participants: 2, replicas: 1, lease: LEASE };
      const run = startRun({ ...shape, ...setting, seed, adversary });
      const { world, history } = run;
      const database = new SimulatedDatabase(world);
      const missed = [];
      for (const id of run.participants) database.serve(world.host(id));
      const leaders = () => history.filter(({ type }) => type === 'acquired').map(({ caller }) => caller);
      const moves = {
        run,
        world,
        database,
        leaders,
        demand: (rule, holds) => holds || missed.push(rule),
        begin(id) {
          run.begin(id);
          world.advance(AT_ONCE);
        },
        /** Makes one call of the processor's, and returns its events so far. */
        ask(id, question) {
          const events = [];
          world.start(id);
          const call = runtimeOf(world.host(id).processor).calls.open(question, (event) => events.push(event), {});
          world.advance(AT_ONCE);
          call.close();
          return events;
        },
        /** Changes the fate of the next statement that matches. */
        next(matches, fate) {
          database.fateOf = (statement) => {
            if (!matches(statement)) return PROMPT;
            database.fateOf = () => PROMPT;
            return { ...PROMPT, ...fate };
          };
        },
      };
      let violations;
      try {
        play(moves);
        world.advance(3 * LEASE);
        moves.demand('someone-leads', leaders().length > 0);
      } finally {
        violations = run.stop().violations;
      }
      yield [...missed, ...violations.map(({ rule }) => rule)].filter((rule) => !excuses.includes(rule));
    }
  };

const LOSSY = { excuses: ['one-holder'] };
const isWriteOf = (id) => (statement) => statement.client === id && statement.write !== undefined;

/** Has a processor found the cluster, or learn of it, without a look at the key. */
const connect = (s, id) => s.ask(id, { ...PEEK, key: 'other' });

export const rivalsOnADatabase = onDatabase((s) => {
  s.begin('p0');
  s.begin('p1');
});

export const jumpOfTheDatabasesClock = onDatabase((s) => {
  s.begin('p0');
  s.world.pause('p0');
  s.database.epoch += HOUR;
  s.begin('p1');
});

export const secondLookAtARow = onDatabase((s) => {
  s.ask('p1', PEEK);
  s.begin('p0');
  s.demand('answers-afresh', s.ask('p1', PEEK)[0].verdict === 'declined');
});

export const waiterWithoutNotices = onDatabase((s) => {
  s.database.noticeDelay = () => Number.POSITIVE_INFINITY;
  s.begin('p0');
  s.begin('p1');
  s.world.advance(LEASE);
  s.run.resign('p0');
  s.world.advance(3 * LEASE);
  s.demand('takes-turns', s.leaders()[1] === 'p1');
});

export const sweepBeforeTheClockGoesBack = onDatabase(
  (s) => {
    connect(s, 'p1');
    s.begin('p0');
    s.world.crash('p0');
    s.world.advance(6 * LEASE);
    s.demand('forgets', !s.database.copy().has('lease/key'));
    s.database.epoch -= HOUR;
    s.begin('p1');
  },
  { cluster: { forgetAfter: LEASE } },
);

export const newcomerAfterAFlush = onDatabase((s) => {
  s.begin('p0');
  s.world.crash('p0');
  s.database.flush();
  s.begin('p1');
}, LOSSY);

export const claimAfterAFlush = onDatabase((s) => {
  connect(s, 'p1');
  s.begin('p0');
  s.database.flush();
  s.begin('p1');
});

export const witnessOfARestore = onDatabase((s) => {
  connect(s, 'p0');
  const copy = s.database.copy();
  s.begin('p0');
  s.ask('p1', PEEK);
  s.world.pause('p0');
  s.database.restore(copy, SHORTEST_RESTORE);
  s.world.advance(SHORTEST_RESTORE);
  s.begin('p1');
});

/** While p0 is held up, p1 leads and crashes, and the database goes back to before that. */
function loseATerm(s, wait = 0) {
  const copy = s.database.copy();
  s.begin('p1');
  s.world.advance(wait);
  s.demand('someone-leads', s.leaders().includes('p1'));
  s.world.crash('p1');
  s.database.restore(copy, SHORTEST_RESTORE);
  s.world.advance(SHORTEST_RESTORE);
}

export const writeHeldUpOverARestore = onDatabase((s) => {
  connect(s, 'p0');
  s.next(isWriteOf('p0'), { there: SHORTEST_RESTORE + 3 * AT_ONCE });
  s.begin('p0');
  loseATerm(s);
}, LOSSY);

export const readerFrozenOverARestore = onDatabase((s) => {
  connect(s, 'p1');
  s.run.begin('p0');
  s.world.advance(1.5);
  s.world.pause('p0');
  s.world.advance(AT_ONCE);
  loseATerm(s);
  s.world.resume('p0');
}, LOSSY);

export const claimantFrozenOverARestore = onDatabase((s) => {
  connect(s, 'p0');
  s.next(isWriteOf('p0'), { back: 2 * AT_ONCE });
  s.begin('p0');
  s.world.pause('p0');
  loseATerm(s, 1.5 * LEASE);
  s.world.resume('p0');
}, LOSSY);

/** The first sweep reads the head before there is one, and hears of that only afterwards. */
export const readOvertakenByTheFounding = onDatabase(
  (s) => {
    s.next(({ client }) => client === 'p0', { back: 5 });
    s.run.begin('p0');
    s.world.advance(0);
    s.next(({ client }) => client === 'p0', { back: 4 * AT_ONCE });
    s.world.host('p0').processor.on('cluster.changed', () => s.demand('no-false-alarm', false));
  },
  { cluster: { forgetAfter: 90 } },
);

/** The session has found the loss, and the processor hears of it only in the reply to its next call. */
export const firstCallAfterALoss = onDatabase((s) => {
  connect(s, 'p0');
  s.database.flush();
  connect(s, 'p1');
  connect(s, 'p0');
  s.begin('p0');
});

export const statementsThatNeverEnd = onDatabase((s) => {
  s.begin('p0');
  s.database.fateOf = () => ({ ...PROMPT, there: Number.POSITIVE_INFINITY });
  s.world.advance(180_000);
  s.database.fateOf = () => PROMPT;
  s.world.advance(60_000);
  s.demand('recovers', s.leaders().length === 2);
});

/** The names of a pool are only ever read as a range. */
export const restoreOfAHeldName = onDatabase(
  (s) => {
    s.begin('p0');
    const copy = s.database.copy();
    s.run.resign('p0');
    while (s.leaders().length < 2 && s.world.now < 9 * LEASE) s.world.advance(AT_ONCE);
    s.begin('p1');
    s.world.crash('p0');
    s.database.restore(copy, SHORTEST_RESTORE);
    s.world.advance(4 * LEASE);
    s.demand('recovers', s.leaders().includes('p1'));
  },
  { size: 1 },
);
