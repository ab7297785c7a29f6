import { mutant } from './mutant';

const CALLS = 'processor/calls';
const RESENDS = 'processor/resends';
const NO_WINDOW = ['processor/call-window', 'const PLACES = 256', 'const PLACES = Infinity'];

// biome-ignore format: one mutant reads as one entry
export const load = [
  // Fixed pauses, and only a reply to an open call shows that a replica is busy.
  mutant('Calls are sent and resent as in release 1', 'outageOnAThinLink', 'traffic-settles',
    NO_WINDOW,
    [RESENDS, 'pauseAfter(pauses: number, pace: number): number {', '$& return Math.min(FIRST_PAUSE * 2 ** pauses, pace, LONGEST_PAUSE);'],
    [RESENDS, 'maySend(id: string, now: number): boolean {', '$& return true;'],
    [RESENDS, 'return !isEarly && !isPiledUp && !this.isBusy(id, call, now);', 'return !(this.#peer(id).reached < call.serial && now - this.#peer(id).heardAt < call.pause / 4);'],
    [RESENDS, 'call: Sent | undefined, now: number): void {', '$& if (call) Object.assign(this.#peer(id), { reached: serial, heardAt: now }); return;']),
  mutant('Calls have no window', 'burstOnAThinLink', 'leader-stays', NO_WINDOW),
  mutant('A renewal waits its turn', 'burstOnSlowHosts', 'leader-stays',
    [CALLS, 'call.isUrgent || question.space', 'question.space']),
  mutant('A call counts as sent when it was last resent', 'slowRepliesToAClaim', 'one-holder',
    [CALLS, 'this.#trips.noteResent(call.serial);', '$& call.sentAt = stamp(this.#settings.clock);']),
  mutant('A call counts as sent when it was opened', 'claimThatWaitsItsTurn', 'in-time',
    [CALLS, 'call.sentAt = stamp(clock);', '']),
  mutant('A call that cannot finish keeps its place', 'windowFullOfLostCalls', 'in-time',
    [CALLS, 'isStuck && this.#window.giveWay(call)', 'false']),
];
