import { expect, it } from 'vitest';
import { searchLeases } from './search';

it('no schedule of two candidates and two terms has two holders, or a token that does not rise', () => {
  const handOvers = new Set();
  const { fault, schedule, registers } = searchLeases({
    onState(cast, before) {
      const isNext = before.token > 0 && cast.some(({ token }) => token > before.token);
      if (isNext) handOvers.add(before.now === 0 ? 'after a release' : 'after a lease');
    },
  });
  expect(fault, schedule?.join('\n')).toBeUndefined();
  expect([...handOvers].sort()).toEqual(['after a lease', 'after a release']);
  const hard = {
    forgotten: ({ register, floor }) => !register && floor === 2,
    'renewed at the floor': ({ register }) => register?.grants.some(({ term }) => term <= register.closed),
    restarted: ({ register }) => register?.grants.some(({ owner }) => owner === null),
  };
  for (const [name, holds] of Object.entries(hard)) expect(registers.some(holds), name).toBe(true);
}, 600_000);
