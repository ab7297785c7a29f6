// The paper, claim by claim. docs/paper.md lists these tests by name.
import { describe, expect, test } from 'vitest';
import { adversaries, runOnce, simulate, startRun, stepOf } from '../src';

const SLOW = 600_000;
const HETEROGENEOUS = 'heterogeneous-poison-pill';

function means(options) {
  const { failure, calls, messages, survivors } = simulate({ protocol: 'paper', ...options });
  expect(failure?.transcript).toBeUndefined();
  return { calls: calls.mean, messages: messages.mean, survivors: survivors.mean };
}

const strong = (procedure, participants, replicas, runs, more = {}) =>
  means({ procedure, adversary: 'strong', participants, replicas, runs, ...more });

const seeds = (count) => Array.from({ length: count }, (_, index) => index + 1);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const results = ({ history }) => history.filter(({ type }) => type === 'return');

/** Any schedule, with no crash. */
const unruly = {
  play: (_, random) => ({ route: () => 100 ** random(), startAt: () => 100 ** random() }),
};

const minorityDown = {
  play(run, random) {
    for (const id of run.world.replicas.slice(0, (run.world.replicas.length - 1) / 2)) run.world.crash(id);
    return unruly.play(run, random);
  },
};

/** Each participant's list, coin and fate in one heterogeneous pill, in the order in which their commits ended. */
function pill(options) {
  const inner = adversaries[options.adversary] ?? options.adversary;
  const order = [];
  function play(run, random) {
    const tactics = inner.play(run, random);
    const asked = (id, question) => {
      if (stepOf(question.body).kind === 'survey' && !order.includes(id)) order.push(id);
      tactics.asked?.(id, question);
    };
    return { ...tactics, asked };
  }
  const run = startRun({ procedure: HETEROGENEOUS, replicas: 3, ...options, adversary: { play } });
  run.finish();
  return order.map((id) => {
    const { context, output } = run.actorOf(id).getSnapshot();
    return {
      ticket: context.scope.ticket,
      list: context.list,
      low: context.priority === 'low',
      survived: output === 'survive',
    };
  });
}

describe('communicate', () => {
  test('time is two message delays for each call', () => {
    const { history, calls } = runOnce({ adversary: 'fifo', protocol: 'paper', participants: 6 });
    expect(results({ history }).at(-1).at).toBe(2 * calls);
  });

  test.each([
    ['fast', 1],
    ['paper', 10],
  ])('a lone caller takes 1 call with the gate and 10 without, also with a minority down (%s)', (protocol, calls) => {
    for (const adversary of ['fifo', minorityDown]) {
      expect(means({ protocol, adversary, participants: 1, replicas: 5, runs: 5 }).calls).toBe(calls);
    }
  });
});

describe('PoisonPill', () => {
  test('the strong adversary keeps all 64 of 64 alive in the naive sifter', () => {
    expect(strong('naive-sifter', 64, 64, 3).survivors).toBe(64);
  });

  test.each(['poison-pill', HETEROGENEOUS])('at least one survives (%s)', (procedure) => {
    for (const seed of seeds(100)) {
      const run = runOnce({ procedure, seed, adversary: unruly, participants: 3, replicas: 5 });
      expect(results(run)).toHaveLength(3);
      expect(run.survivors).toBeGreaterThan(0);
    }
  });

  test('between √n and 20 of 64 survive PoisonPill', { timeout: SLOW }, () => {
    const { survivors } = strong('poison-pill', 64, 64, 20);
    expect(survivors).toBeGreaterThan(8);
    expect(survivors).toBeLessThanOrEqual(20);
  });
});

describe('Heterogeneous PoisonPill', () => {
  const unrulyPills = () => seeds(100).map((seed) => pill({ seed, adversary: unruly, participants: 5 }));
  let strongPills;
  const counts = (isCounted) => {
    strongPills ??= seeds(40).map((seed) => pill({ seed, adversary: 'strong', participants: 64 }));
    return strongPills.map((all) => all.filter(isCounted).length);
  };
  const isLowSurvivor = ({ low, survived }) => low && survived;

  test('whoever commits first is in the list of whoever commits later', () => {
    for (const all of unrulyPills()) {
      for (const [place, { list }] of all.entries()) {
        expect(list).toEqual(expect.arrayContaining(all.slice(0, place + 1).map(({ ticket }) => ticket)));
      }
    }
  });

  test('a Low survives only if all in its list, and all in theirs, are low', () => {
    let checked = 0;
    for (const all of unrulyPills()) {
      const listed = ({ list }) => all.filter(({ ticket }) => list.includes(ticket));
      const known = all.filter(isLowSurvivor).flatMap(listed).flatMap(listed);
      expect(known.filter(({ low }) => !low)).toEqual([]);
      checked += known.length;
    }
    expect(checked).toBeGreaterThan(20);
  });

  test('z Lows survive with a chance of at most 1/z', { timeout: SLOW }, () => {
    for (const z of [2, 4, 8]) {
      expect(mean(counts(isLowSurvivor).map((count) => Number(count >= z)))).toBeLessThanOrEqual(1 / z);
    }
  });

  test('at most ln k Lows survive', { timeout: SLOW }, () => {
    expect(mean(counts(isLowSurvivor))).toBeGreaterThan(0);
    expect(mean(counts(isLowSurvivor))).toBeLessThan(Math.log(64));
  });

  test('about ½ ln² k flip high', { timeout: SLOW }, () => {
    expect(Math.abs(mean(counts(({ low }) => !low)) - Math.log(64) ** 2 / 2)).toBeLessThan(1.5);
  });

  test('at most 14 of 64 survive the heterogeneous pill', { timeout: SLOW }, () => {
    expect(strong(HETEROGENEOUS, 64, 64, 10).survivors).toBeLessThanOrEqual(14);
  });
});

describe.each(['paper', 'fast'])('LeaderElect (%s)', (protocol) => {
  test('exactly one wins if all return', () => {
    for (const seed of seeds(60)) {
      const outcomes = results(runOnce({ seed, protocol, adversary: unruly })).map(({ won }) => won);
      expect(outcomes.sort()).toEqual([false, false, true]);
    }
  });

  test('it is linearizable under loss, duplicates and crashes', () => {
    const { failure, seen } = simulate({ protocol, runs: 150 });
    expect(failure?.transcript).toBeUndefined();
    expect(seen['late loser']).toBeGreaterThan(0);
  });

  test('all finish with a minority of replicas crashed', () => {
    for (const seed of seeds(20)) {
      expect(results(runOnce({ seed, protocol, adversary: minorityDown, replicas: 5 }))).toHaveLength(3);
    }
  });

  test('messages stay within 30 kn from k = 16', { timeout: SLOW }, () => {
    for (const k of [16, 32]) expect(strong('election', k, k, 4, { protocol }).messages).toBeLessThan(30 * k * k);
  });
});

describe('the rounds', () => {
  test('the slowest of 64 averages at most 60 calls, and fewer with the gate', { timeout: SLOW }, () => {
    const [paper, gate] = ['paper', 'fast'].map((protocol) => strong('election', 64, 64, 5, { protocol }));
    expect(gate.survivors).toBeGreaterThan(5);
    expect(paper.calls).toBeLessThanOrEqual(60);
    expect(gate.calls).toBeLessThan(paper.calls);
  });

  test('every two rounds leave a fraction of the participants', () => {
    const entered = [0, 0, 0, 0, 0, 0];
    function play(run, random) {
      const tactics = adversaries.strong.play(run, random);
      const asked = (id, question) => {
        const { kind, round } = stepOf(question.body);
        if (kind === 'commit') entered[round]++;
        tactics.asked(id, question);
      };
      return { ...tactics, asked };
    }
    means({ adversary: { play }, participants: 16, runs: 20 });
    expect(entered[1]).toBe(16 * 20);
    for (const round of [1, 2, 3]) expect(entered[round + 2]).toBeLessThan(0.75 * entered[round]);
  });

  test('a tournament is ahead for 2 participants, and behind for 64', { timeout: SLOW }, () => {
    expect(strong('tournament', 2, 3, 30).calls).toBeLessThan(strong('election', 2, 3, 30).calls);
    expect(strong('tournament', 64, 3, 8).calls).toBeGreaterThan(1.3 * strong('election', 64, 3, 8).calls);
  });
});

describe('getName', () => {
  test('n participants take the names 0 to n - 1, with a minority crashed', () => {
    for (const seed of seeds(20)) {
      const options = { procedure: 'renaming', protocol: 'paper', adversary: minorityDown, participants: 4, seed };
      const names = results(runOnce(options)).map(({ name }) => name);
      expect(names.sort()).toEqual([0, 1, 2, 3]);
    }
  });

  test('messages stay within 60 n²', { timeout: SLOW }, () => {
    for (const n of [8, 24]) expect(strong('renaming', n, n, 3).messages).toBeLessThan(60 * n * n);
  });

  test('calls stay within 5 log₂² n', { timeout: SLOW }, () => {
    for (const n of [16, 64]) expect(strong('renaming', n, 3, 4).calls).toBeLessThan(5 * Math.log2(n) ** 2);
  });
});

describe.each(['election', 'renaming'])('the lower bound (%s)', (procedure) => {
  const [k, n] = [16, 16];

  /** For each of the last k/4 participants: its letters that were kept waiting, and those delivered before it returned. */
  function lastQuarter(adversary) {
    const run = startRun({ procedure, adversary, participants: k, replicas: n, record: true });
    expect(results(run.finish())).toHaveLength(k);
    const { log } = run.world;
    const inside = run.participants.slice(-k / 4);
    const othersDone = log.findLastIndex(({ type, caller }) => type === 'return' && !inside.includes(caller));
    return inside.map((id) => {
      const count = (kind, end) =>
        log.slice(0, end).filter(({ type, letter }) => type === kind && letter.from === id).length;
      const returned = log.findIndex(({ type, caller }) => type === 'return' && caller === id);
      const held = count('delivered', othersDone) === 0 && returned > othersDone ? count('sent', othersDone) : 0;
      return { held, delivered: count('delivered', returned) };
    });
  }

  test('nobody returns from inside the bubble, so it forces kn/16 messages', () => {
    const inside = lastQuarter('bubble');
    expect(inside).toHaveLength(k / 4);
    for (const { held, delivered } of inside) {
      expect(held).toBeGreaterThanOrEqual(n / 4);
      // Each must still reach a quorum once it is freed, which makes 36 deliveries in all.
      expect(delivered).toBeGreaterThanOrEqual(n / 2 + 1);
    }
  });

  test('without the bubble, nobody is held', () => {
    expect(lastQuarter('fifo').map(({ held }) => held)).toEqual([0, 0, 0, 0]);
  });
});
