import { describe, expect, it } from 'vitest';
import { CHANGES, nameOf, oldSizeOf, progressCases } from './cases';
import { searchChange } from './search';

function expectNoFault(options) {
  const { fault, schedule } = searchChange(options);
  expect(fault, [nameOf(options), ...(schedule ?? [])].join('\n')).toBeUndefined();
}

describe.each(CHANGES)('the change %s', (change) => {
  it('keeps one winner, one holder, what was written, and what was deleted', () => {
    const isSmall = oldSizeOf(change) < 3;
    for (const subject of ['election', 'lease', 'checkpoint', 'purge']) {
      for (const trouble of isSmall ? [{ crashes: 1, ahead: 1 }, { wipes: 1 }] : [{}]) {
        expectNoFault({ subject, change, inTurn: subject === 'election' || subject === 'lease', ...trouble });
      }
    }
  });

  it('finishes', () => progressCases(change).forEach(expectNoFault));
});

it('the change of a list of two is stuck if one is wiped when the other is sealed', () => {
  expect(searchChange({ subject: 'progress', change: 'ab>abc', wipes: 1 }).fault).toBe('the change is stuck');
});

const LOST = 'an acknowledged write is lost';
const BACK = 'a deleted entity is back';

it.each([
  ['a quorum of seals', 'two winners', { subject: 'election', change: 'ab>c', wipes: 1 }],
  ['a durable seal', LOST, { subject: 'checkpoint', change: 'abc>d', crashes: 1 }],
  ['lives', LOST, { subject: 'checkpoint', change: 'abc>d', wipes: 1 }],
  ['named incarnations', 'two winners', { subject: 'election', change: 'ab>c', wipes: 1 }],
  ['no copy from a seal', LOST, { subject: 'checkpoint', change: 'ab>a', wipes: 1 }],
  ['separate epochs', LOST, { subject: 'checkpoint', change: 'abc>abd' }],
  ['storing a live merge', LOST, { subject: 'checkpoint', change: 'abc>a', ahead: 1, crashes: 1 }],
  ['marking at the seal', 'two holders', { subject: 'lease', change: 'ab>c', inTurn: true, ahead: 2 }],
  ['floor on all registers', 'a token repeats', { subject: 'lease', change: 'abc>d', inTurn: true, sweeps: 1 }],
  ['own floor', 'a token repeats', { subject: 'lease', change: 'abc>a', inTurn: true, sweeps: 1, ahead: 1 }],
  ['own removal count', BACK, { subject: 'purge', change: 'abc>abd', ahead: 1 }],
  ['removal counts of sources', BACK, { subject: 'purge', change: 'abc>d', ahead: 1 }],
  ['opening all sources first', BACK, { subject: 'purge', change: 'abc>d', ahead: 1 }],
  ['all of the current list', BACK, { subject: 'purge', change: 'ab>abc' }],
  ['a patient leaver', 'the change is stuck', { subject: 'progress', change: 'abc>abd', erasures: 1, wipes: 1 }],
])('without %s: %s', (without, fault, options) => {
  expect(searchChange({ ...options, without }).fault).toBe(fault);
  expectNoFault(options);
});
