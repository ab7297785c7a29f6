import { check, isOwnEvent, quote, RefusedError, warnOfUnknown } from '@xstate-elect/communicate';
import type { Leader } from '@xstate-elect/leadership';
import { logicOf } from '@xstate-elect/xstate-adapter';
import type {
  ActorLogic,
  ActorRef,
  AnyActorRef,
  AnyEventObject,
  AnyMachineSnapshot,
  AnyStateMachine,
  EmittedFrom,
  EventFromLogic,
  EventObject,
  InputFrom,
  OutputFrom,
  Snapshot,
  SnapshotFrom,
} from 'xstate';
import {
  type AskOptions,
  checkAskOptions,
  checkDefinition,
  checkEvent,
  type Definition,
  type VersionOptions,
} from './options';
import { type AskEvent, connectionTo } from './singleton-connection';
import { type SingletonOptions, singletonMachine } from './singleton-machine';

/** The machine's own `input` is used once, when it is first made. */
export type SingletonInput<Machine extends AnyStateMachine> = SingletonOptions &
  (undefined extends InputFrom<Machine>
    ? { readonly input?: InputFrom<Machine> }
    : { readonly input: InputFrom<Machine> });

export interface SingletonSnapshot<Machine extends AnyStateMachine> {
  /** The machine's last stored snapshot. Undefined until this copy has heard it. */
  readonly state: SnapshotFrom<Machine> | undefined;
  /** The copy that runs it. Null if there is none, or if no quorum can say. */
  readonly leader: Leader | null;
}

export interface Singleton<Machine extends AnyStateMachine>
  extends ActorLogic<
    SingletonSnapshot<Machine> & Snapshot<OutputFrom<Machine>>,
    EventFromLogic<Machine>,
    SingletonInput<Machine>,
    AnyActorRef['system'],
    EmittedFrom<Machine>
  > {}

const DEFINITION = Symbol.for('xstate-elect.definition');

/** What `singleton` was given, if it made this logic. */
export const definitionOf = (logic: object): Definition | undefined =>
  (logic as { [DEFINITION]?: Definition })[DEFINITION];

const isForChart = (event: AnyEventObject): boolean =>
  isOwnEvent(event) || (event.type.startsWith('xstate.') && event.type !== 'xstate.elect.ask');

/** They are not enumerable, so that they stay out of a persisted snapshot. */
const showing = (snapshot: AnyMachineSnapshot, state: unknown): AnyMachineSnapshot =>
  Object.defineProperties(
    { ...snapshot },
    { state: { value: state }, leader: { value: snapshot.context?.leader ?? null } },
  );

/**
 * Actor logic for one machine in the whole cluster. It runs on one copy, and goes on from its last stored step on
 * another. Every copy can send it events, and sees its snapshot as `state`.
 */
export function singleton<Machine extends AnyStateMachine>(
  machine: Machine,
  options?: VersionOptions,
): Singleton<Machine> {
  warnOfUnknown('singleton', options, ['version', 'migrate']);
  const definition = checkDefinition(machine, options ?? {});
  const connection = connectionTo(definition);
  const chart: AnyStateMachine = singletonMachine.provide({ actors: { connection: connection as never } });
  const { transition, getInitialSnapshot, restoreSnapshot } = chart;
  chart.getInitialSnapshot = (scope, input) => showing(getInitialSnapshot(scope, input), undefined);
  chart.restoreSnapshot = (persisted, scope) => showing(restoreSnapshot(persisted, scope), undefined);
  // The machine may have an event of any type, so its events are told from the statechart's own before that sees them.
  chart.transition = (snapshot, event, scope) => {
    const isOurs = isForChart(event);
    const next = transition(snapshot, isOurs ? event : { type: 'singleton.pass', event }, scope);
    if (isOurs && event.type === 'singleton.stored') return showing(next, event.state);
    return next === snapshot ? snapshot : showing(next, (snapshot as { state?: unknown }).state);
  };
  return Object.assign(chart, { [DEFINITION]: definition }) as unknown as Singleton<Machine>;
}

/**
 * Sends a singleton an event, and resolves with the machine's snapshot once the event's step is stored. It rejects
 * with `RefusedError` if the event was not applied, and with `OutcomeUnknownError` if nobody can say.
 */
export function ask<State, Event extends EventObject, Emitted extends EventObject>(
  actor: ActorRef<
    { readonly state: State | undefined; readonly leader: Leader | null } & Snapshot<unknown>,
    Event,
    Emitted
  >,
  event: NoInfer<Event>,
  options?: AskOptions,
): Promise<State> {
  return new Promise((resolve, reject) => {
    const ref = actor as AnyActorRef;
    const isSingleton =
      typeof ref?.send === 'function' && (logicOf(ref) as AnyStateMachine)?.id === singletonMachine.id;
    check(isSingleton, 'ask takes the actor of a singleton, as createActor(singleton(machine), …) returns');
    let subscription: { unsubscribe(): void } | undefined;
    let isTaken = false;
    const taken = (): void => {
      isTaken = true;
      subscription?.unsubscribe();
    };
    const request: AskEvent = {
      type: 'xstate.elect.ask',
      event: checkEvent(event),
      options: checkAskOptions('ask', options),
      taken,
      resolve: resolve as AskEvent['resolve'],
      reject,
    };
    const isOver = (): boolean => {
      const { status, error, value, context } = ref.getSnapshot();
      const has = status === 'done' ? 'reached a final state' : 'been stopped on this copy';
      if (status === 'error') reject(error);
      else if (status !== 'active' || value === 'stopped')
        reject(new RefusedError(`the singleton ${quote(context.key)} has ${has}`));
      return status !== 'active' || value === 'stopped';
    };
    if (isOver()) return;
    ref.send(request);
    if (!isTaken) subscription = ref.subscribe({ next: isOver, complete: isOver, error: isOver });
  });
}
