import { parseArgs } from 'node:util';
import { CASES, nameOf } from './changes/cases';
import { searchChange } from './changes/search';
import { searchLeases } from './leases/search';
import { search } from './search';

const text = (fallback) => ({ type: 'string', default: fallback });
const { values } = parseArgs({
  options: {
    only: text('election,leases,changes'),
    protocol: text('fast,paper'),
    rounds: text('3'),
    participants: text('2'),
    replicas: text('3'),
    terms: text('2'),
  },
});

function whole(name, least, most) {
  const value = Number(values[name]);
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  console.error(`--${name} must be a whole number from ${least} to ${most}`);
  process.exit(2);
}

function someOf(name, choices) {
  const chosen = values[name].split(',');
  if (chosen.every((one) => choices.includes(one))) return chosen;
  console.error(`--${name} must be ${choices.join(' or ')}`);
  process.exit(2);
}

const bounds = {
  rounds: whole('rounds', 0, 99),
  participants: whole('participants', 1, 4),
  replicas: whole('replicas', 1, 5),
};
const terms = whole('terms', 1, 9);
const protocols = someOf('protocol', ['fast', 'paper']);
const parts = someOf('only', ['election', 'leases', 'changes']);

function report(name, explore) {
  const began = performance.now();
  const { states, fault, schedule = [] } = explore();
  const seconds = ((performance.now() - began) / 1000).toFixed(1);
  console.log(`${name}: ${fault ?? 'no fault'} in ${states.toLocaleString('en')} states, ${seconds} s`);
  for (const line of schedule) console.log(`  ${line}`);
  if (fault) process.exitCode = 1;
}

if (parts.includes('election'))
  for (const protocol of protocols) report(protocol, () => search({ protocol, ...bounds }));
if (parts.includes('leases')) {
  report('leases', () => searchLeases({ terms }));
  report('leases, with a caller of release 1', () => searchLeases({ terms, old: ['q'] }));
}
if (parts.includes('changes')) for (const options of CASES) report(nameOf(options), () => searchChange(options));
