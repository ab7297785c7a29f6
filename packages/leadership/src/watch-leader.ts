import {
  check,
  checkKey,
  createChild,
  describeLink,
  fromSupervisor,
  type Link,
  linkOf,
  type Processor,
  stopChildOf,
} from '@xstate-elect/communicate';
import type { AnyActorRef } from 'xstate';
import { followMachine, type Sighted } from './follow';
import type { Leader } from './leader';

type Listener = (leader: Leader | null) => void;

/** An error of the listener's is the user's to see, and must not end the watch. */
function callOut(listener: Listener, leader: Leader | null): void {
  try {
    listener(leader);
  } catch (error) {
    void Promise.reject(error);
  }
}

const watcher = fromSupervisor<Sighted, { link: () => Link; key: string; listener: Listener }>(
  ({ input: { link, key, listener }, self, receive }) => {
    let follower: AnyActorRef | undefined;
    let known: number | null | undefined;
    const unfollow = (): void => follower && stopChildOf(self, follower);
    const follow = (): void => {
      unfollow();
      const { processor, n, protocol, ticket, at } = describeLink(link());
      const scope = { processor, n, protocol, ticket, space: 'lease', key };
      follower = createChild(self, followMachine, 'follow', { scope, lease: null, setbacks: 0, over: 0, at });
      follower.start();
    };
    receive(({ type, leader }) => {
      if (type !== 'sighted' || known === (leader?.token ?? null)) return;
      known = leader?.token ?? null;
      callOut(listener, leader);
    });
    // Terms start again in a new cluster.
    const detach = link().attach(({ type }) => {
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
  const link = linkOf(processor);
  const key = checkKey('key', options?.key);
  check(typeof listener === 'function', 'the listener must be a function');
  if (link.ended) throw link.ended;
  const watch = link.spawn(watcher, 'watchLeader', { link: () => link, key, listener });
  watch.start();
  return () => link.stop(watch);
}
