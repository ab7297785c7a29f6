import { NoQuorumError, RefusedError } from '@xstate-elect/communicate';
import type { Leader, LeadershipEvent } from '@xstate-elect/leadership';
import { PoolExhaustedError } from '@xstate-elect/renaming';
import { type Child, ends, fails, INITIAL, isLeadership, ME, type Outcome, RIVAL } from './outcomes';
import { singletonOutcomes } from './singleton-contract';

// What a parent can see of each of our actors, and in what order. A test holds this against the real leadership.

const changed = (leader: Leader | null): LeadershipEvent => ({ type: 'leadership.changed', leader });
const lost = (reason: 'expired' | 'resigned'): LeadershipEvent[] => [
  { type: 'leadership.lost', reason },
  changed(null),
];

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
  if (kind === 'singleton') return singletonOutcomes(child, token);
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
