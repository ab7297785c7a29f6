import { describe, expect, it } from 'vitest';
import { search } from './search';

const LONG = 600_000;

/** What a participant is doing, such as `round 2 preRound`, or how it ended. */
function placeOf({ status, winner, round, stack: [, , procedure], ticket }) {
  if (!procedure) return status === 'lost' && winner && winner !== ticket ? 'lost to a tombstone' : status;
  return `round ${round} ${procedure.snapshot.machine.id}`;
}

function survey(bounds) {
  const people = new Set();
  const endings = new Set();
  const result = search({
    ...bounds,
    onState(cast) {
      for (const person of cast) people.add(person);
      if (cast.every(({ stack }) => stack.length === 0)) endings.add(cast.map(placeOf).join(', '));
    },
  });
  return { ...result, people: [...people], endings: [...endings].sort() };
}

describe('every schedule of 3 replicas, 2 participants and 2 rounds', () => {
  it.each([
    ['fast', 'round 0 gate'],
    ['paper', 'round 0 doorway'],
  ])(
    'has one winner, who started before any loss: %s',
    (protocol, entrance) => {
      const { fault, schedule, people, endings } = survey({ protocol, rounds: 2 });
      expect(fault, schedule?.join('\n')).toBeUndefined();
      const hard = [entrance, 'round 2 heterogeneousPoisonPill', 'round 3 preRound'];
      expect([...new Set(people.map(placeOf))]).toEqual(expect.arrayContaining(hard));
      expect(endings).toEqual(
        expect.arrayContaining(['won, lost', 'lost, won', 'won, lost to a tombstone', 'cut off, cut off']),
      );
    },
    LONG,
  );
});

it(
  'reaches the same endings and the same views without its reductions',
  () => {
    const [reduced, whole] = [true, false].map((reduce) => survey({ protocol: 'paper', rounds: 0, reduce }));
    const viewsOf = ({ people }) => {
      const reads = people.filter(({ stack }) => stack.at(-1)?.snapshot.context.body.read);
      const heard = ({ stack }) => stack.at(-1).snapshot.context.heard.map(({ body }) => body);
      return [...new Set(reads.map((one) => JSON.stringify([one.ticket, placeOf(one), heard(one)])))].sort();
    };
    expect(reduced.states * 10).toBeLessThan(whole.states);
    expect(reduced.endings).toEqual(whole.endings);
    expect(viewsOf(reduced)).toEqual(viewsOf(whole));
  },
  LONG,
);
