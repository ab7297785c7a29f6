import { leadMachine } from '@xstate-elect/leadership';
import { runOnce, soakOptions } from '@xstate-elect/simulator';
import { createMachine, emit } from 'xstate';
import { AT_ONCE, acquisitions, becomeLeader, LEASE, leading } from './leadership-steps';

/** Told to resign, it stops its leadership instead, and starts another once the job has ended. */
const stopsToResign = createMachine({
  context: ({ input }) => ({ input }),
  initial: 'running',
  states: {
    running: {
      invoke: { src: leadMachine, input: ({ context }) => context.input },
      on: { resign: 'idle' },
      initial: 'following',
      states: {
        following: { on: { 'leadership.acquired': 'leading' } },
        leading: {
          exit: emit(({ event }) => ({ type: 'leadership.lost', reason: event.reason ?? 'resigned' })),
          on: { 'leadership.lost': 'following' },
        },
      },
    },
    idle: { on: { campaign: 'running' } },
  },
});

export const stoppedLeader = leading(
  2,
  (s) => {
    becomeLeader(s, 'p0');
    s.begin('p1');
    s.wait(AT_ONCE);
    s.simulation.resign('p0');
    s.until(() => s.simulation.history.some(({ type }) => type === 'ended'), 3 * LEASE);
    s.demand('in-time', becomeLeader(s, 'p1', AT_ONCE));
  },
  { logic: stopsToResign },
);

export const stoppedCandidate = leading(
  2,
  (s) => {
    s.begin('p0');
    s.simulation.actorOf('p0').stop();
    s.wait(5);
    s.demand('in-time', becomeLeader(s, 'p1', AT_ONCE));
  },
  { calm: false },
);

/** p0 never hears that every disk was lost. p1 does. */
export const guestOfTheOldCluster = leading(
  2,
  (s, world) => {
    becomeLeader(s, 'p0');
    s.begin('p1');
    s.wait(AT_ONCE);
    world.partition(['p0']);
    for (const id of world.replicas) world.restart(id, { wipe: true });
    s.until(() => world.replicas.every((id) => world.host(id).voting));
    s.simulation.resign('p1');
    s.demand(
      'in-time',
      s.until(() => acquisitions(s, 'p1') > 0, 2 * LEASE),
    );
  },
  // Tokens begin again with the cluster.
  { layout: { founded: false }, excuses: ['tokens-rise'] },
);

/** The soak's schedules, with each resignation made by stopping the leadership. */
export function* soakWithStops() {
  for (let seed = 1; seed <= Number(process.env.STOP_SEEDS ?? 400); seed++) {
    yield runOnce({ ...soakOptions('leadership', seed), logic: stopsToResign }).violations.map(({ rule }) => rule);
  }
}
