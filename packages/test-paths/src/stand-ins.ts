import { electionMachine } from '@xstate-elect/election';
import { leadershipMachine } from '@xstate-elect/leadership';
import { getNameMachine } from '@xstate-elect/renaming';
import { logicOf } from '@xstate-elect/xstate-adapter';
import {
  type AnyActorLogic,
  type AnyActorRef,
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
  return new StateMachine(withInlineStandIns(config) as AnyStateMachine['config'], {
    ...implementations,
    actors: Object.fromEntries(actors),
  });
}

export const kindOf = (child: AnyActorRef): ActorKind => kinds.get(logicOf(child)) ?? 'other';
