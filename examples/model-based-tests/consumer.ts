import { assign, sendTo, setup } from 'xstate';
import { type LeadershipEvent, leadershipMachine } from 'xstate-elect';

/** Consumes a queue while it leads. An operator can pause it, which hands the queue to another copy. */
export const consumer = setup({
  types: {
    context: {} as { token: number | null },
    events: {} as LeadershipEvent | { type: 'pause' } | { type: 'resume' },
  },
  actors: { leadership: leadershipMachine },
}).createMachine({
  id: 'consumer',
  context: { token: null },
  initial: 'running',
  states: {
    running: {
      invoke: { id: 'leadership', src: 'leadership', input: { processor: 'app', key: 'queue' }, onError: 'broken' },
      on: {
        pause: { actions: sendTo('leadership', { type: 'resign' }) },
        resume: { actions: sendTo('leadership', { type: 'campaign' }) },
      },
      initial: 'standby',
      states: {
        standby: {
          on: {
            'leadership.acquired': { target: 'consuming', actions: assign({ token: ({ event }) => event.token }) },
          },
        },
        consuming: { exit: assign({ token: null }), on: { 'leadership.lost': 'standby' } },
      },
    },
    broken: { type: 'final' },
  },
});
