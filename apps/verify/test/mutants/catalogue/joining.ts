import { mutant } from './mutant';

const SEEKER = 'replica/joining/seeker';
const ATTENDANCE = 'replica/joining/attendance';

// biome-ignore format: one mutant reads as one entry
export const joining = [
  mutant('Copies found a cluster while an address is silent', 'foundingInAPartition', 'one-cluster',
    [SEEKER, 'missing.length === 0 &&', ''],
    [SEEKER, 'missing.length === 0 ?', 'true ?']),
  mutant('Fewer copies than voters found a cluster', 'foundingByTooFew', 'waits',
    [SEEKER, 'peers.length >= this.#owner.voters', 'true']),
  mutant('A member of a cluster says that it is empty', 'copyBesideACluster', 'one-cluster',
    ['replica/cluster-answers', 'wouldFound:', '$& true ||']),
  mutant('A pledge binds nobody', 'founderOutOfSight', 'one-cluster',
    ['replica/joining/pledges', '!isFree ||', '']),
  mutant("A founder's terms do not begin above the clock", 'everyCopyReplacedAtOnce', 'tokens-rise',
    [SEEKER, 'polled.at.wall * 1000', '0']),
  mutant('A voter stops without handing over its seat', 'twoVotersStop', 'changes',
    ['replica/joining/upkeep', '!seat?.isNeeded', 'true']),
  mutant('A silent voter is never replaced', 'silentVoter', 'changes',
    [ATTENDANCE, 'entry.isLeaving || !this.#isHeard(entry, ROUNDS_TO_REPLACE)', 'entry.isLeaving']),
  mutant('It is replaced as soon as it is doubted', 'silentVoter', 'waits',
    [ATTENDANCE, 'entry.isLeaving || !this.#isHeard(entry, ROUNDS_TO_REPLACE)', 'entry.isLeaving || !this.#isHeard(entry)']),
];
