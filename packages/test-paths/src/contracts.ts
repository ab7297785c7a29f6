import { NoQuorumError, RefusedError } from '@xstate-elect/communicate';
import type { Json, Leader, LeadershipEvent } from '@xstate-elect/leadership';
import { PoolExhaustedError } from '@xstate-elect/renaming';
import { doneEvent, errorEvent } from '@xstate-elect/xstate-adapter';
import type { AnyEventObject } from 'xstate';
import { type ActorKind, isLeadership } from './stand-ins';

// What a parent can see of each of our actors, and in what order. A test holds this against the real leadership.

/** What a child has told its parent so far. */
export interface ChildState {
  readonly phase: 'waiting' | 'leading' | 'resigned' | 'releasing' | 'ended';
  /** Its last `leadership.changed` named someone else. */
  readonly seesRival: boolean;
  /** Its token, while it leads. */
  readonly token?: number;
}

export const INITIAL: ChildState = { phase: 'waiting', seesRival: false };

export interface Child {
  readonly id: string;
  readonly kind: ActorKind;
  readonly input: { readonly pool?: string; readonly size?: number; readonly value?: Json };
  readonly state: ChildState;
  /** What its job, or an actor of the user's own, may end with. */
  readonly outputs: readonly unknown[];
}

export interface Outcome {
  readonly label: string;
  /** They arrive together, in this order. */
  readonly events: readonly AnyEventObject[];
  readonly state: ChildState;
}

const ME = 'me';
const RIVAL = 'rival';
const ENDED: ChildState = { phase: 'ended', seesRival: false };

const changed = (leader: Leader | null): LeadershipEvent => ({ type: 'leadership.changed', leader });
const lost = (reason: 'expired' | 'resigned'): LeadershipEvent[] => [
  { type: 'leadership.lost', reason },
  changed(null),
];

const ending = (label: string, event: AnyEventObject): Outcome => ({ label, events: [event], state: ENDED });
const ends = ({ id }: Child, label: string, output: unknown): Outcome => ending(label, doneEvent(id, output));
const fails = ({ id }: Child, label: string, error: Error): Outcome => ending(label, errorEvent(id, error));

const refusal = (child: Child): Outcome =>
  fails(child, 'is refused', new RefusedError('replica "a" refused: its settings differ'));

const failures = (child: Child): Outcome[] => [
  fails(child, 'finds no quorum', new NoQuorumError(['b', 'c'])),
  refusal(child),
];

const names = ({ input: { size = 1 } }: Child): number[] => [...new Set([0, size - 1])];

const results = (child: Child): Outcome[] => [
  ...child.outputs.map((output, index, all) => ends(child, all.length > 1 ? `ends (${index + 1})` : 'ends', output)),
  fails(child, 'fails', new Error(`${child.id} failed`)),
];

function whileLeading({ kind }: Child): Outcome[] {
  const outcomes: Outcome[] = [
    { label: 'expires', events: lost('expired'), state: INITIAL },
    // Unasked: its processor is stopping, or it makes way for a visible tab.
    { label: 'steps down', events: lost('resigned'), state: INITIAL },
  ];
  // The job's result follows a round trip later, once the lease is released.
  const settles: Outcome = {
    label: 'finishes its job',
    events: lost('resigned'),
    state: { ...INITIAL, phase: 'releasing' },
  };
  return kind === 'whileLeader' ? [...outcomes, settles] : outcomes;
}

function whileFollowing(child: Child, token: number): Outcome[] {
  const { input, state } = child;
  const isPool = !('key' in input);
  const leader = (id: string): Leader => ({ id, token, ...(input.value !== undefined && { value: input.value }) });
  const outcomes: Outcome[] = [];
  if (state.phase === 'waiting') {
    for (const place of isPool ? names(child).map((name) => ({ name })) : [{}]) {
      outcomes.push({
        label: 'name' in place ? `acquires name ${place.name}` : 'acquires',
        events: [{ type: 'leadership.acquired', token, ...place }, changed(leader(ME))],
        state: { phase: 'leading', seesRival: false, token },
      });
    }
    outcomes.push(refusal(child));
  }
  // Nobody follows the other holders of a pool.
  if (!isPool) {
    outcomes.push({
      label: 'sees another lead',
      events: [changed(leader(RIVAL))],
      state: { ...state, seesRival: true },
    });
  }
  if (state.seesRival) {
    outcomes.push({ label: 'sees no leader', events: [changed(null)], state: { ...state, seesRival: false } });
  }
  return outcomes;
}

/** What the child may do next. `token` is higher than any so far. */
export function outcomesOf(child: Child, token: number): Outcome[] {
  const { kind, input, state } = child;
  if (state.phase === 'ended') return [];
  if (kind === 'other' || state.phase === 'releasing') return results(child);
  if (kind === 'election') {
    return [
      ends(child, 'wins', { won: true, winner: ME }),
      ends(child, 'loses to a known winner', { won: false, winner: RIVAL }),
      ends(child, 'loses', { won: false }),
      ...failures(child),
    ];
  }
  if (kind === 'getName') {
    return [
      ...names(child).map((name) => ends(child, `gets name ${name}`, { name })),
      fails(child, 'finds the pool exhausted', new PoolExhaustedError(input.pool ?? '', input.size ?? 1)),
      ...failures(child),
    ];
  }
  return state.phase === 'leading' ? whileLeading(child) : whileFollowing(child, token);
}

/** What the child does at once when its parent sends it `type`. */
export function reactionOf({ kind, state }: Child, type: string): Omit<Outcome, 'label'> {
  const { phase } = state;
  const listens = isLeadership(kind);
  if (listens && type === 'resign' && (phase === 'waiting' || phase === 'leading')) {
    return {
      events: phase === 'leading' ? lost('resigned') : [],
      state: { phase: 'resigned', seesRival: state.seesRival },
    };
  }
  const stands = type === 'campaign' && phase === 'resigned';
  return { events: [], state: stands ? { ...state, phase: 'waiting' } : state };
}

/** Whether an event that its parent sends it reaches its job. Undefined if the event is not meant for a job. */
export function reachesJob({ kind, state }: Child, type: string): boolean | undefined {
  return kind === 'whileLeader' && type !== 'resign' && type !== 'campaign' ? state.phase === 'leading' : undefined;
}
