import { mutant } from './mutant';

const CHANGE = 'replica/changes/change';
const SUCCESSION = 'replica/changes/succession';
const PROPOSAL = 'replica/changes/proposal';
const CATCH_UP = 'replica/changes/catch-up';
const HANDOVER = 'replica/changes/handover';
const ROLE = 'replica/changes/role';
const RECOVERY = 'replica/changes/recovery-plan';
const REGISTERS = 'replica/registers';
const SERVER = 'replica/server';
const LIST = 'communicate/replica-list';
const SEAT = 'replica/seat';

// biome-ignore format: one mutant reads as one entry
export const changes = [
  mutant('A list is accepted below a promise', 'overtakenProposer', 'one-list',
    [SUCCESSION, 'isBelow(ballot, state.promised)', 'false']),
  mutant('A proposer ignores an accepted list', 'overtakenProposer', 'one-list',
    [CHANGE, 'roster ? { inherited', 'false ? { inherited']),
  mutant('It goes on with the earlier of two accepted lists', 'twoAcceptedLists', 'one-list',
    [SUCCESSION, 'isBelow(a.ballot, b.ballot)', 'isBelow(b.ballot, a.ballot)']),
  mutant('One acceptance decides a list', 'twoAcceptedLists', 'one-list',
    [CHANGE, 'body: { epoch: replicas.epoch,', 'need: roster && 1, $&']),
  mutant('A wiped replica copies no accepted list', 'wipeAfterADecision', 'one-list',
    [SUCCESSION, 'laterAccepted(a.accepted, b.accepted)', 'null']),
  mutant('A decision outlasts its epoch', 'twoChanges', 'changes',
    [SUCCESSION, 'stored && stored.epoch >= epoch', 'stored']),
  mutant('A change may leave no live quorum', 'removalWithOneDown', 'refuses',
    [PROPOSAL, 'live >= next.quorum', 'true']),
  mutant('A newcomer that is down is added', 'newcomerThatIsDown', 'refuses',
    [PROPOSAL, 'newcomer && !inherited', 'false']),
  mutant('The list changes beside a replica that cannot follow', 'changeBesideAnOldReplica', 'refuses',
    [PROPOSAL, 'fixed.length > 0', 'false']),
  mutant('A replica serves a caller of an earlier epoch', 'callerOfTheOldList', 'one-winner',
    [SERVER, 'if (!isListed ||', 'if (epoch < replicas.epoch && space !== "cluster") return true; $&']),
  mutant('Votes of two epochs add up', 'voteUnderTheOldList', 'one-winner',
    [LIST, 'one.epoch === other.epoch', 'true'],
    [LIST, 'one.epoch === answer.epoch', 'true']),
  mutant('A seal is not stored', 'restartsAfterTheSeal', 'one-winner',
    [SEAT, 'store.remember({ roster });', '']),
  mutant('A page does not wait until the seal is stored', 'crashWhileSealing', 'one-winner',
    [SERVER, "op === 'prepare'", "$& || op === 'pull'"]),
  mutant('One sealed replica is enough to merge', 'winnerAfterTheCopy', 'one-winner',
    [HANDOVER, 'holders.quorum -', '1 -']),
  mutant('Half of an even list is enough to merge', 'wipeOfHalfAList', 'one-winner',
    [HANDOVER, 'holders.quorum -', 'holders.overlap -']),
  mutant('The copy ahead passes for the merge', 'winnerAfterTheCopy', 'one-winner',
    [CATCH_UP, 'stream.end = undefined;', '']),
  mutant('What changes after the copy ahead is not handed over', 'winnerAfterTheCopy', 'one-winner',
    [REGISTERS, 'this.#write(register); this.changes.note(name, now);', 'this.#write(register);']),
  mutant('A page from an earlier life counts', 'pageFromAnEarlierLife', 'one-winner',
    [CATCH_UP, "verdict: 'ok', body: null", 'lives: undefined, $&']),
  mutant('A wiped source passes for one that never voted', 'wipeOfASource', 'one-winner',
    [ROLE, 'hasNeverVoted(seat, cluster, epoch - 1, record)', '!record.founding']),
  mutant('What is merged is not stored', 'restartAfterTheMerge', 'one-winner',
    [CATCH_UP, 'registers.merge(', 'registers.absorb(']),
  mutant('A wiped member merges as a newcomer does', 'wipeOfANewcomer', 'one-winner',
    [ROLE, 'seat.incarnation === record.incarnation', 'true']),
  mutant('A leaver gives up its state at once', 'twoChanges', 'changes',
    [SEAT, "role !== 'leaver' && !this.isSealed", "(role === 'leaver' || !this.isSealed)"]),
  mutant('It gives it up when one successor votes', 'lossOfTheFirstHeir', 'changes',
    ['replica/replica', 'insist: true,', '$& need: 1,']),
  mutant('A running lease is not handed over', 'changeWithinALease', 'one-holder',
    [SEAT, 'registers.logRunning(this.#caller.clock.now());', '']),
  mutant('A floor is not handed over', 'changeAfterForgetting', 'tokens-rise',
    [CATCH_UP, 'Math.max(this.#floor, page.floor)', '0']),
  mutant('That floor does not apply to the merged registers', 'staleTermAtANewcomer', 'tokens-rise',
    ['replica/store', 'Math.max(registers.closed, floor)', '0']),
  mutant("A member's own floor does not apply to what it merges", 'staleTermAtAMember', 'tokens-rise',
    [REGISTERS, '!ageing || this.floor === undefined', 'true']),
  mutant('A marker is purged during a copy', 'deleteAfterTheCopy', 'stays-deleted',
    [SERVER, 'registers.changes.isKept(now)', 'false']),
  mutant('A recovered cluster does not wait out the leases', 'recoveryWithinALease', 'one-holder',
    ['replica/replica-setup', 'context.wait > 0', 'false']),
  mutant('Its terms do not begin above the clock', 'recoveryWithinALease', 'tokens-rise',
    [RECOVERY, 'Math.floor(wall * 1000)', '0']),
  mutant('A cluster that has a quorum is recovered', 'recoveryBesideAQuorum', 'refuses',
    [RECOVERY, 'if (voters.length >=', 'if (false && voters.length >='],
    [RECOVERY, 'if (canFinish(', 'if (false && canFinish(']),
];
