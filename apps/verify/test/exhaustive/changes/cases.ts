export const CHANGES = ['a>ab', 'ab>a', 'ab>abc', 'abc>abd', 'abc>abcd', 'abcd>abc'];

export const oldSizeOf = (change) => change.indexOf('>');

/** A list of one or two does not outlast the loss of a replica during its change. */
export function progressCases(change) {
  const faults = oldSizeOf(change) < 3 ? ['crashes'] : ['crashes', 'wipes', 'deaths'];
  return faults.map((fault) => ({ subject: 'progress', change, [fault]: 1, erasures: 1, interleaved: true }));
}

/** The longer the lists, the fewer troubles share one search. */
function safetyCases(change) {
  const inTurn = oldSizeOf(change) >= 3;
  const ifSmall = inTurn ? 0 : 1;
  const unlessFour = change.includes('abcd') ? 0 : 1;
  return [
    { subject: 'purge', crashes: 1, ahead: 1, late: unlessFour },
    { subject: 'purge', wipes: 1, ahead: ifSmall },
    { subject: 'checkpoint', crashes: 1, ahead: unlessFour },
    { subject: 'checkpoint', wipes: 1, ahead: ifSmall },
    { subject: 'election', ahead: unlessFour },
    { subject: 'election', inTurn, crashes: 1, ahead: unlessFour },
    { subject: 'election', inTurn, wipes: 1, ahead: ifSmall },
    { subject: 'lease', inTurn: true, sweeps: 1, ahead: unlessFour },
    { subject: 'lease', inTurn: true, late: unlessFour, ahead: 1 - unlessFour },
    { subject: 'lease', inTurn, crashes: 1 },
    { subject: 'lease', inTurn, wipes: 1 },
  ].map((options) => ({ ...options, change }));
}

/** What `npm run exhaustive` searches, the smallest lists first. */
export const CASES = CHANGES.flatMap((change) => [...progressCases(change), ...safetyCases(change)]);

export const nameOf = ({ subject, change, ...options }) =>
  [`${subject} ${change}`, ...Object.keys(options).filter((name) => options[name])].join(', ');
