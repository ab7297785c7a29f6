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

/** Which of our actors a child is. */
export type ActorKind = 'election' | 'getName' | 'leadership' | 'whileLeader' | 'other';

const kinds = new WeakMap<object, ActorKind>();

// `provide` keeps a machine's config, so this knows our machines with other implementations too.
function recognise(logic: AnyActorLogic): ActorKind {
  if (logic.config === electionMachine.config) return 'election';
  if (logic.config === getNameMachine.config) return 'getName';
  if (logic.config !== leadershipMachine.config) return 'other';
  const { job } = (logic as AnyStateMachine).implementations.actors;
  return job === leadershipMachine.implementations.actors.job ? 'leadership' : 'whileLeader';
}

function standIn(logic: AnyActorLogic): AnyActorLogic {
  const silent = fromCallback(() => undefined);
  kinds.set(silent, recognise(logic));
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
  // A running stand-in would show `onSnapshot` its own snapshots, where a path sends those of a real leadership.
  const { transition } = machine;
  machine.transition = (snapshot, event, scope) =>
    event.type.startsWith('xstate.snapshot.') && !event.snapshot.machine
      ? snapshot
      : transition(snapshot, event, scope);
  return machine;
}

export const kindOf = (child: AnyActorRef): ActorKind => kinds.get(logicOf(child)) ?? 'other';

export const isLeadership = (kind: ActorKind): boolean => kind === 'leadership' || kind === 'whileLeader';

/** What a leadership shows while it leads with this token, or while it follows. */
export function leadershipSnapshot(token: number | null): AnyMachineSnapshot {
  const value = token === null ? 'follower' : { inOffice: { holding: 'leading' } };
  const context = { ...contextOf({ processor: 'me', key: 'key' }), token };
  return (leadershipMachine as AnyStateMachine).resolveState({ value, context });
}

/** The token of each child that leads, by its id. */
export type Tokens = ReadonlyMap<string, number>;

/** Has the stand-ins of a machine's leaderships show these tokens, to a guard or a check that looks at them. */
export function showTokens({ children }: AnyMachineSnapshot, tokens: Tokens): void {
  for (const child of Object.values<AnyActorRef | undefined>(children)) {
    if (!child || !isLeadership(kindOf(child))) continue;
    child.getSnapshot = () => leadershipSnapshot(tokens.get(child.id) ?? null);
  }
}

export const inputOf = (child: AnyActorRef): object => Object((child as Actor<AnyActorLogic>).options.input);
