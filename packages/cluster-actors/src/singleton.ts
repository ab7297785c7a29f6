import { check, isOwnEvent, quote, RefusedError, warnOfUnknown } from '@xstate-elect/communicate';
import type { Leader } from '@xstate-elect/leadership';
import { logicOf } from '@xstate-elect/xstate-adapter';
import type {
  Actor,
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
import { OutcomeUnknownError } from './errors';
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
  actor: ActorRef<{ readonly state: State; readonly leader: Leader | null } & Snapshot<unknown>, Event, Emitted>,
  event: NoInfer<Event>,
  options?: AskOptions,
  // Taking undefined out of `State` itself would split it into types that XState does not export.
): Promise<NonNullable<State>> {
  return new Promise((resolve, reject) => {
    const ref = actor as AnyActorRef;
    const isSingleton =
      typeof ref?.send === 'function' && (logicOf(ref) as AnyStateMachine)?.id === singletonMachine.id;
    check(isSingleton, 'ask takes the actor of a singleton, as createActor(singleton(machine), …) returns');
    const text = checkEvent(event);
    const checked = checkAskOptions('ask', options);
    let phase: 'sent' | 'taken' | 'givenUp' = 'sent';
    let stopWaiting: (() => void) | undefined;
    const giveUp = (error: unknown): void => {
      phase = 'givenUp';
      stopWaiting?.();
      reject(error);
    };
    const refuse = (why: string): void => {
      // An earlier ask with this id may have been applied, and only a host could say.
      const Refusal = checked.id === undefined ? RefusedError : OutcomeUnknownError;
      giveUp(new Refusal(`the singleton ${quote(ref.getSnapshot().context.key)} ${why}`));
    };
    const look = (): void => {
      const { status, error, value } = ref.getSnapshot();
      if (status === 'error') giveUp(error);
      else if (status === 'done') refuse('has reached a final state');
      else if (status === 'stopped' || value === 'stopped') refuse('has been stopped on this copy');
    };
    const taken = (): boolean => {
      if (phase === 'sent') phase = 'taken';
      stopWaiting?.();
      return phase === 'taken';
    };
    look();
    const request = { type: 'xstate.elect.ask', event: text, options: checked, taken, resolve, reject } as AskEvent;
    if (phase === 'sent') ref.send(request);
    if (phase !== 'sent') return;
    // The actor is in a step, has yet to find its processor, or has not been started.
    const { clock } = ref as Actor<AnyStateMachine>;
    const timer = clock.setTimeout(() => refuse('has not been started, or has no processor'), checked.timeout ?? 0);
    const subscription = ref.subscribe({ next: look, complete: look, error: look });
    stopWaiting = () => {
      clock.clearTimeout(timer);
      subscription.unsubscribe();
    };
  });
}
