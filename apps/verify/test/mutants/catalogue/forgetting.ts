import { mutant } from './mutant';

const REGISTERS = 'replica/registers';
const SERVER = 'replica/server';
const UNRAISED = [REGISTERS, 'space.ageing.aboveFloor(state, floor)', 'state'];

// biome-ignore format: one mutant reads as one entry
export const forgetting = [
  mutant('Nothing is forgotten', 'leaderOfAForgottenKey', 'forgets',
    [REGISTERS, 'one.changedAt <= idleSince', 'false']),
  mutant('The floor is not raised before a register is dropped', 'leaderOfAForgottenKey', 'tokens-rise',
    [REGISTERS, 'space.ageing?.floorFor(state) ?? 0', '0']),
  mutant('A raised floor is not stored', 'restartsAfterForgetting', 'tokens-rise',
    [REGISTERS, 'this.#journal.put(FLOOR, floor)', 'this.#journal.put(FLOOR, 0)']),
  mutant('A copy ignores floors', 'wipesAfterForgetting', 'tokens-rise',
    ['replica/replica-setup', 'Math.max(...floors)', '0']),
  mutant('A copy takes the floor, but leaves its registers below it', 'copyOfAKeyThatOnePeerForgot', 'tokens-rise',
    UNRAISED),
  mutant("A page's floor applies only to that page", 'copyOfAKeyThatOnePeerForgot', 'tokens-rise',
    UNRAISED,
    [REGISTERS, '[name, copiedForm(register, now)]', '[name, copiedForm({ ...register, state: register.space.ageing.aboveFloor(register.state, this.floor ?? 0) }, now)]']),
  mutant('A replica forgets before it is upgraded', 'wipeOfAnOlderReplica', 'older-replica-rejoins',
    [REGISTERS, 'if (this.floor === undefined) return false;', '']),
  mutant('A quorum is enough to upgrade', 'wipeOfAnOlderReplica', 'older-replica-rejoins',
    ['replica/census', '(knowsFloors).length === census.replicas.ids.length', '(knowsFloors).length >= census.replicas.quorum']),
  mutant('An older replica may copy from an upgraded one', 'olderReplicasAfterForgetting', 'tokens-rise',
    [SERVER, '!knowsFloors(body)', 'false']),
  mutant('The end of a grant is not stored', 'restartsAfterALeaseRanOut', 'in-time',
    [REGISTERS, 'state, true, at.mono', 'state, false, at.mono']),
  mutant('A batch is answered before it is durable', 'crashAfterABatch', 'keeps-its-votes',
    [SERVER, 'readsOthers ? undefined : names', '[]']),
];
