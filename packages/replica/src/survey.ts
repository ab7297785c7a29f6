import { callerOf, type Scope } from '@xstate-elect/communicate';
import { fromCallback } from 'xstate';
import { VERSION } from './membership';

/** One round of asking every replica how it stands. It asks one again when that one is heard to be up. */
export const survey = fromCallback<{ type: 'repeat'; peer: string }, { scope: Scope; confirming: boolean }>(
  ({ input: { scope, confirming }, self, sendBack, receive }) => {
    const { calls, replicas } = callerOf(scope, self);
    const answered: string[] = [];
    const call = calls.open(
      { space: scope.space, key: scope.key, body: { op: 'meet', version: VERSION, confirming } },
      (event) => {
        if (event.type === 'silence') call.repeat(answered);
        if (event.type !== 'answer') return;
        answered.push(event.from);
        sendBack(event);
      },
      { among: replicas },
    );
    // Once for each peer. Asking is itself a greeting, so two empty replicas would otherwise ask each other for ever.
    const greeted = new Set<string>();
    receive(({ peer }) => {
      if (!greeted.has(peer)) call.repeat(replicas.without([peer]));
      greeted.add(peer);
    });
    return call.close;
  },
);
