import { expect } from 'vitest';

// One of each thing that a cluster remembers. `guest` has the library's calls, bound to a processor.

const KEY = 'migration "42": naïve\n☃';
const timeout = 40_000;
const tokenOf = ({ token }) => token;

/** Wins an election, takes names from two pools, and leads a key and holds a leased name for three terms each. */
export async function writeRecords(guest, prefix = '') {
  const { won, winner } = await guest.elect({ key: prefix + KEY, timeout });
  expect(won).toBe(true);
  const takeName = async () => (await guest.getName({ pool: `${prefix}workers`, size: 3, timeout })).name;
  const names = [await takeName(), await takeName()];
  await guest.getName({ pool: `${prefix}sized`, size: 2, timeout });
  const tokens = {};
  for (let term = 1; term <= 3; term++) {
    tokens.key = await guest.lead({ key: `${prefix}scheduler`, lease: 2000 }, tokenOf);
    tokens.name = await guest.holdName({ pool: `${prefix}shards`, size: 1, lease: 2000 }, tokenOf);
  }
  return { prefix, winner, names, tokens };
}

/** Finds all that `writeRecords` left. It uses up the last name, so it can be called once for each. */
export async function expectRecords(guest, { prefix, winner, names, tokens }) {
  expect(await guest.elect({ key: prefix + KEY, timeout })).toEqual({ won: false, winner });
  const pool = { pool: `${prefix}workers`, size: 3, timeout };
  expect([...names, (await guest.getName(pool)).name].sort()).toEqual([0, 1, 2]);
  await expect(guest.getName(pool)).rejects.toMatchObject({ name: 'PoolExhaustedError' });
  const resized = guest.getName({ pool: `${prefix}sized`, size: 4, timeout });
  await expect(resized).rejects.toMatchObject({ name: 'RefusedError' });
  expect(await guest.lead({ key: `${prefix}scheduler` }, tokenOf)).toBeGreaterThan(tokens.key);
  expect(await guest.holdName({ pool: `${prefix}shards`, size: 1 }, tokenOf)).toBeGreaterThan(tokens.name);
}
