import { mutant } from './mutant';

const CENSUS = 'replica/census';
const CHART = 'replica/replica-setup';
const SERVER = 'replica/server';
const LIST = 'communicate/replica-list';
const STORED = 'leadership/registers/stored-lease';

// biome-ignore format: one mutant reads as one entry
export const restarts = [
  mutant('A replica does not reload its registers', 'restartBetweenClaims', 'one-winner',
    ['replica/store', 'if (stored === null) continue;', 'if (name !== RECORD) continue;']),
  mutant('A reply does not wait for the sync', 'crashBeforeTheSync', 'one-winner',
    ['replica/journal', 'if (serial <= this.#durable)', 'if (true)']),
  mutant('The highest term is not stored', 'restartsAfterALease', 'tokens-rise',
    [STORED, '...UNUSED, term, released, closed, ballots, grants', '...UNUSED, grants']),
  mutant('A grant is not stored', 'restartsWithinALease', 'one-holder',
    [STORED, 'grants.map((one) => [one.term, one.lease])', '[]']),
  mutant('A stored grant gets half a lease', 'restartsWithinALease', 'one-holder',
    [STORED, 'left = lease,', 'left = lease / 2,']),
  mutant('A replica that has lost its state votes at once', 'wipeBetweenClaims', 'one-winner',
    [CENSUS, 'founders.includes(incarnation)', 'founders']),
  mutant('It copies from one peer too few', 'wipeWithAPeerAway', 'one-winner',
    [LIST, 'ids.length - this.quorum + 1', 'ids.length - this.quorum']),
  mutant('It copies no grants', 'wipesWithinALease', 'one-holder',
    ['replica/registers', 'one.space.copy?.(one.state, now)', '({ ...$&, promises: [] })']),
  mutant('It takes no new life', 'voteFromAnEarlierLife', 'one-winner',
    [CENSUS, 'census.me, reserved))) + 1', 'census.me, reserved)))']),
  mutant('Its peers do not record its new life', 'voteFromAnEarlierLife', 'one-winner',
    ['replica/recovery', "raise('lives')", 'true']),
  mutant('Replies do not repeat the lives', 'voteFromAnEarlierLife', 'one-winner',
    [SERVER, 'lives.length > 0 ?', 'false ?']),
  mutant('A caller keeps a vote from an earlier life', 'voteFromAnEarlierLife', 'one-winner',
    [LIST, '!isStale(one)', 'true']),
  mutant('A quorum of empty replicas founds a cluster', 'foundingByTwoPairs', 'one-winner',
    [CENSUS, 'bootstrap ? replicas.quorum : replicas.ids.length', 'replicas.quorum'],
    [CENSUS, '|| areAll', '|| true']),
  mutant('An empty replica does not say whom it waits for', 'foundingWithOneAway', 'says-whom-it-awaits',
    [CHART, 'if (peers.length > 0)', 'if (false)']),
  mutant('A founder that hears late does not know itself', 'foundingWithOneAway', 'in-time',
    [CENSUS, 'founders.includes(incarnation)', 'founders.includes(null)']),
  mutant('A new cluster takes the old id', 'everyDiskLost', 'reports-it',
    [CHART, "cluster: founders[0] ?? ''", "cluster: 'the same'"]),
  mutant('A caller holds on when it meets another cluster', 'everyDiskLost', 'gives-up',
    ['processor/witnesses', 'testimony.from.add(from).size <', 'this.cluster !== undefined || $&']),
  mutant('bootstrap waits for every replica', 'bootstrapWithOneDown', 'in-time',
    [CENSUS, 'bootstrap ? replicas.quorum : replicas.ids.length', 'replicas.ids.length']),
  mutant('bootstrap ignores a peer that has state', 'bootstrapLeftOn', 'one-winner',
    [CENSUS, '!hasVoter(census) &&', ''],
    [CHART, 'if (hasVoter(context))', 'if (false)'],
    [CHART, '=> hasVoter(context)', '=> false']),
  mutant('bootstrap gives a slow peer no time', 'bootstrapLeftOn', 'one-winner',
    [CHART, 'context.rounds + 1 >= ROUNDS_BEFORE_BOOTSTRAP', 'true']),
  mutant('bootstrap stays on after it was refused', 'bootstrapLeftOn', 'one-winner',
    ['replica/seat', 'this.bootstrap = false;', '']),
  mutant('A replica serves a caller with another list', 'callerWithAnotherList', 'one-winner',
    [SERVER, 'return setup === ours ||', 'return true ||']),
];
