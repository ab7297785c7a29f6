import { singletonMachine } from '@xstate-elect/cluster-actors';
import { definitionOf } from '@xstate-elect/cluster-actors/singleton';
import { electionMachine } from '@xstate-elect/election';
import { leadershipMachine } from '@xstate-elect/leadership';
import { contextOf } from '@xstate-elect/leadership/context';
import { getNameMachine } from '@xstate-elect/renaming';
import { logicOf } from '@xstate-elect/xstate-adapter';
import {
  type Actor,
  type AnyActorLogic,
  type AnyActorRef,
  type AnyMachineSnapshot,
  type AnyStateMachine,
  type AnyStateNodeConfig,
  fromCallback,
  StateMachine,
} from 'xstate';
import { type ActorKind, type ChildState, INITIAL, isLeadership } from './outcomes';

/** The logic that each stand-in has replaced. */
const originals = new WeakMap<object, AnyActorLogic>();

// `provide` keeps a machine's config, so this knows our machines with other implementations too.
function recognise(logic: AnyActorLogic): ActorKind {
  if (definitionOf(logic)) return 'singleton';
  if (logic.config === electionMachine.config) return 'election';
  if (logic.config === getNameMachine.config) return 'getName';
  if (logic.config !== leadershipMachine.config) return 'other';
  const { job } = (logic as AnyStateMachine).implementations.actors;
  return job === leadershipMachine.implementations.actors.job ? 'leadership' : 'whileLeader';
}

function standIn(logic: AnyActorLogic): AnyActorLogic {
  const silent = fromCallback(() => undefined);
  originals.set(silent, logic);
  return silent;
}

function withInlineStandIns(config: AnyStateNodeConfig): AnyStateNodeConfig {
  const invoke = [config.invoke ?? []]
    .flat()
    .map((one) => (typeof one.src === 'string' ? one : { ...one, src: standIn(one.src as AnyActorLogic) }));
  const states = Object.entries(config.states ?? {}).map(([key, state]) => [key, withInlineStandIns(state)]);
  return { ...config, invoke, ...(config.states && { states: Object.fromEntries(states) }) };
}

/** The same machine with children that do nothing, so that a path alone says what they send, and when. */
export function withStandIns({ config, implementations }: AnyStateMachine): AnyStateMachine {
  const actors = Object.entries(implementations.actors).map(([name, logic]) => [name, standIn(logic as AnyActorLogic)]);
  const machine: AnyStateMachine = new StateMachine(withInlineStandIns(config) as AnyStateMachine['config'], {
    ...implementations,
    actors: Object.fromEntries(actors),
  });
  // A running stand-in would show `onSnapshot` its own snapshots, where a path sends those of the real actor.
  const { transition } = machine;
  machine.transition = (snapshot, event, scope) =>
    event.type.startsWith('xstate.snapshot.') && !event.snapshot.machine
      ? snapshot
      : transition(snapshot, event, scope);
  return machine;
}

export function kindOf(child: AnyActorRef): ActorKind {
  const original = originals.get(logicOf(child));
  return original ? recognise(original) : 'other';
}

/** The user's machine, if this is the stand-in of a singleton. */
export const machineIn = (child: AnyActorRef): AnyStateMachine | undefined =>
  definitionOf(originals.get(logicOf(child)) ?? {})?.machine;

/** What a leadership shows while it leads with this token, or while it follows. */
function leadershipSnapshot(token: number | null): AnyMachineSnapshot {
  const value = token === null ? 'follower' : { inOffice: { holding: 'leading' } };
  const context = { ...contextOf({ processor: 'me', key: 'key' }), token };
  return (leadershipMachine as AnyStateMachine).resolveState({ value, context });
}

function singletonSnapshot({ stored, host }: ChildState): AnyMachineSnapshot {
  const leader = host ?? null;
  const chart = (singletonMachine as AnyStateMachine).resolveState({ value: 'connected', context: { leader } });
  return Object.assign(chart, { state: stored?.snapshot, leader });
}

/** What a leadership or a singleton shows in this state. */
export const snapshotOf = (kind: ActorKind, state: ChildState): AnyMachineSnapshot =>
  kind === 'singleton' ? singletonSnapshot(state) : leadershipSnapshot(state.token ?? null);

/** The state of each child, by its id. */
export type Shown = ReadonlyMap<string, ChildState>;

/** Has the stand-ins of a machine's leaderships and singletons show these, to a guard or a check that looks at them. */
export function show({ children }: AnyMachineSnapshot, shown: Shown): void {
  for (const child of Object.values<AnyActorRef | undefined>(children)) {
    const kind = child ? kindOf(child) : 'other';
    if (!child || !(isLeadership(kind) || kind === 'singleton')) continue;
    child.getSnapshot = () => snapshotOf(kind, shown.get(child.id) ?? INITIAL);
  }
}

export const inputOf = (child: AnyActorRef): object => Object((child as Actor<AnyActorLogic>).options.input);
