import { beforeAll, describe, expect, it } from 'vitest';
import { applyEdits, checksWith } from './bundle';
import { changes } from './catalogue/changes';
import { claims } from './catalogue/claims';
import { databases } from './catalogue/databases';
import { elections } from './catalogue/elections';
import { forgetting } from './catalogue/forgetting';
import { joining } from './catalogue/joining';
import { leases } from './catalogue/leases';
import { load } from './catalogue/load';
import { machines } from './catalogue/machines';
import { restarts } from './catalogue/restarts';

const mutants = [
  ...elections,
  ...leases,
  ...claims,
  ...load,
  ...restarts,
  ...forgetting,
  ...databases,
  ...machines,
  ...changes,
  ...joining,
];

describe('the real code', () => {
  let checks;
  beforeAll(async () => {
    checks = await checksWith([]);
  });

  it.each([...new Set(mutants.map(({ check }) => check))])('passes %s', (check) => {
    expect([...checks[check]()].flat()).toEqual([]);
  });
});

describe('a mutant is caught', () => {
  it.each(mutants.map((mutant) => [mutant.name, mutant]))('%s', async (_, { edits, check, rule }) => {
    const broken = [];
    for (const rules of (await checksWith(edits))[check]()) {
      broken.push(...rules);
      if (rules.includes(rule)) break;
    }
    expect(broken).toContain(rule);
  });
});

it('refuses an edit that does not match exactly once', () => {
  expect(() => applyEdits([['election/gate', 'no such text', '']])).toThrow('is in election/gate 0 times');
  expect(() => applyEdits([['election/gate', 'context', '']])).toThrow(/is in election\/gate \d\d times/);
});
