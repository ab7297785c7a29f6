import { check, checkKey, newParticipant, scopeFor, warnOfUnknown } from '@xstate-elect/communicate';
import { asListener, type Processor, type Runtime, runtimeOf } from '@xstate-elect/processor';
import { stopActor } from '@xstate-elect/xstate-adapter';
import { type AnyActorRef, createActor, fromCallback } from 'xstate';
import { followMachine } from './follow';
import type { Sighted } from './follow-setup';
import type { Leader } from './leader';

type Listener = (leader: Leader | null) => void;

const watcher = fromCallback<Sighted, { runtime: () => Runtime; key: string; listener: Listener }>(
  ({ input: { runtime, key, listener }, self, receive }) => {
    let follower: AnyActorRef | undefined;
    let known: number | null | undefined;
    const unfollow = (): void => follower && stopActor(follower);
    const follow = (): void => {
      unfollow();
      const participant = newParticipant(runtime());
      const input = { scope: scopeFor(participant, 'lease', key), lease: null, setbacks: 0, at: participant.at };
      follower = createActor(followMachine, { parent: self, id: 'follow', input });
      follower.start();
    };
    receive(({ type, leader }) => {
      if (type !== 'sighted' || known === (leader?.token ?? null)) return;
      known = leader?.token ?? null;
      listener(leader);
    });
    // Terms start again in a new cluster.
    const detach = runtime().attach(({ type }) => {
      if (type === 'processor.stopping') detach();
      if (type !== 'processor.clusterChanged') return;
      self.send({ type: 'sighted', leader: null });
      follow();
    });
    follow();
    return () => {
      detach();
      unfollow();
    };
  },
);

/**
 * Calls `listener` with the key's leader once that is known, and on each change, until the returned function is
 * called or the processor stops. Null means that there is none, or that no quorum can say.
 */
export function watchLeader(processor: Processor, options: { readonly key: string }, listener: Listener): () => void {
  const runtime = runtimeOf(processor);
  const key = checkKey('key', options?.key);
  check(typeof listener === 'function', 'the listener must be a function');
  // The options of a `lead` call may serve to watch its key too.
  warnOfUnknown('watchLeader', options, ['key', 'lease', 'grace', 'value']);
  if (runtime.ended) throw runtime.ended;
  const watch = runtime.spawn(watcher, 'watchLeader', { runtime: () => runtime, key, listener: asListener(listener) });
  watch.start();
  return () => stopActor(watch);
}
