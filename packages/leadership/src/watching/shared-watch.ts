import { check, newParticipant, type Scope, type Stamp, scopeFor } from '@xstate-elect/communicate';
import { asListener, type Runtime } from '@xstate-elect/processor';
import { stopActor } from '@xstate-elect/xstate-adapter';
import { type AnyActorLogic, type AnyActorRef, type AnyEventObject, createActor, fromCallback } from 'xstate';

/** A kind of thing that can be watched, through a statechart that sends its parent `sighted`. */
export interface Subject<Value> {
  /** The name of its actor. */
  readonly id: string;
  readonly space: string;
  readonly logic: AnyActorLogic & { readonly id: string };
  inputOf(scope: Scope, at: Stamp): object;
  valueIn(sighted: AnyEventObject): Value | null;
  isSame(a: Value, b: Value): boolean;
}

type Listener<Value> = (value: Value | null) => void;

interface Input {
  /** A function, so that an inspector does not walk all of it. */
  parts(): { runtime: Runtime; key: string; subject: Subject<unknown>; tell: Listener<unknown> };
}

const watcher = fromCallback<AnyEventObject, Input>(({ input, self, receive }) => {
  const { runtime, key, subject, tell } = input.parts();
  let follower: AnyActorRef | undefined;
  const unfollow = (): void => follower && stopActor(follower);
  const follow = (): void => {
    unfollow();
    const participant = newParticipant(runtime);
    const input = subject.inputOf(scopeFor(participant, subject.space, key), participant.at);
    follower = createActor(subject.logic, { parent: self, id: subject.logic.id, input });
    follower.start();
  };
  receive((event) => {
    if (event.type === 'sighted') tell(subject.valueIn(event));
  });
  // Terms start again in a new cluster.
  const detach = runtime.attach(({ type }) => {
    if (type === 'processor.stopping') detach();
    if (type !== 'processor.clusterChanged') return;
    tell(null);
    follow();
  });
  follow();
  return () => {
    detach();
    unfollow();
  };
});

interface Watch<Value> {
  /** Each with whether it has been told `known`. */
  readonly listeners: Map<Listener<Value>, boolean>;
  readonly actor: AnyActorRef;
  known?: Value | null;
}

/** Returns the function that adds a listener. All of a processor's listeners for one key share one follower. */
export function sharedWatch<Value>(
  subject: Subject<Value>,
): (runtime: Runtime, key: string, listener: Listener<Value>) => () => void {
  const byProcessor = new WeakMap<Runtime, Map<string, Watch<Value>>>();

  function catchUp({ listeners, known }: Watch<Value>, listener: Listener<Value>): void {
    if (known === undefined || listeners.get(listener) !== false) return;
    listeners.set(listener, true);
    listener(known);
  }

  function create(runtime: Runtime, key: string): Watch<Value> {
    const tell = (value: Value | null): void => {
      const { known, listeners } = watch;
      if (value === known || (value && known && subject.isSame(value, known))) return;
      watch.known = value;
      for (const listener of listeners.keys()) listeners.set(listener, false);
      for (const listener of [...listeners.keys()]) catchUp(watch, listener);
    };
    const actor = runtime.spawn(watcher, subject.id, { parts: () => ({ runtime, key, subject, tell }) });
    const watch: Watch<Value> = { listeners: new Map(), actor };
    return watch;
  }

  return (runtime, key, given) => {
    check(typeof given === 'function', 'the listener must be a function');
    if (runtime.ended) throw runtime.ended;
    const listener = asListener(given);
    const watches = byProcessor.get(runtime) ?? new Map<string, Watch<Value>>();
    const watch = watches.get(key) ?? create(runtime, key);
    byProcessor.set(runtime, watches.set(key, watch));
    if (watch.listeners.set(listener, false).size === 1) watch.actor.start();
    // Later, so that the caller has the function that stops it first.
    else runtime.clock.setTimeout(() => runtime.ended || catchUp(watch, listener), 0);
    return () => {
      if (!watch.listeners.delete(listener) || watch.listeners.size > 0) return;
      watches.delete(key);
      stopActor(watch.actor);
    };
  };
}
