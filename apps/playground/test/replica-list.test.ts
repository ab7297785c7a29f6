import { describe, expect, it } from 'vitest';
import { CHOICES, parseScenario } from '../src/model/scenario';
import { headlineOf, notesOf, seatsOf } from '../src/model/text';
import { act, overlapsIn, runUntil, withRun } from './runs';

const isLed = ({ leases }) => leases.length > 0;

/** Makes the change and runs until it has settled. Returns the states that the replica went through. */
function change(simulation, verb, id) {
  const seats = new Set();
  act(simulation, verb, id);
  runUntil(simulation, ({ processors, list }) => {
    const { seat } = processors.find((one) => one.id === id);
    seats.add(seat);
    return !list.isChanging && (list.refusal !== undefined || seat === (verb === 'add' ? 'voting' : 'spare'));
  });
  return [...seats];
}

describe('the replica list', () => {
  it('grows and shrinks under a leader, who keeps its lease', () =>
    withRun({ participants: 2 }, (simulation) => {
      runUntil(simulation, isLed);
      expect(change(simulation, 'add', 'r3')).toEqual(['spare', 'copying', 'merging', 'voting']);
      expect(change(simulation, 'remove', 'r0')).toEqual(['voting', 'sealed', 'spare']);
      expect(seatsOf(simulation.frame())).toBe('r1, r2, r3 voting; r0 spare');
      change(simulation, 'add', 'r0');
      const frame = runUntil(simulation, ({ now }) => now > 4000);
      expect(frame.list).toMatchObject({ epoch: 3, members: ['r0', 'r1', 'r2', 'r3'] });
      expect(headlineOf(frame)).toBe('p0 leads “scheduler” with token 1');
    }));

  it('says why a change is refused', () =>
    withRun({}, (simulation) => {
      runUntil(simulation, isLed);
      act(simulation, 'crash', 'r1');
      change(simulation, 'remove', 'r0');
      expect(notesOf(simulation.frame())).toEqual([expect.stringMatching(/^op could not remove r0: .*no live quorum/)]);
      expect(seatsOf(simulation.frame())).toBe('r0, r2 voting; r1 down');
    }));

  it.each([
    ['0.add.r0', 'r0 is already in the list'],
    ['0.add.r9', 'r9 is not the next replica'],
    ['0.remove.p0', 'p0 is not in the list'],
    ['0.add.r3_1.add.r4', 'a change is under way'],
    ['0.add.r3_1.crash.op_2.add.r4', 'op is not running'],
  ])('refuses a link with %s', (text, cause) =>
    withRun({}, (simulation) => {
      const { interventions } = parseScenario(`?do=${text}`);
      expect(() => interventions.map((one) => simulation.advance(one))).toThrow(cause);
    }),
  );

  it.each(CHOICES.adversary)('breaks no rule when it changes under the adversary %s', (adversary) => {
    for (const procedure of ['leadership', 'singleton']) {
      withRun({ procedure, adversary, participants: 2 }, (simulation) => {
        act(simulation, 'add', 'r3');
        runUntil(simulation, ({ list }) => !list.isChanging);
        if (!simulation.isOver) act(simulation, 'remove', 'r0');
        while (!simulation.isOver) simulation.advance();
        const { violations, leases } = simulation.frame();
        expect([procedure, violations, overlapsIn(leases)]).toEqual([procedure, [], []]);
      });
    }
  });
});
