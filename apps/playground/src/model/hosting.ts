import { singleton } from '@xstate-elect/cluster-actors';
import { connectEntities } from '@xstate-elect/cluster-actors/entities';
import { viewOf } from '@xstate-elect/cluster-actors/sender/view';
import type { AskEvent } from '@xstate-elect/cluster-actors/singleton-connection';
import { type Processor, runtimeOf } from '@xstate-elect/processor';
import { type AnyActorLogic, type AnyStateMachine, fromCallback, type SnapshotFrom, sendTo, setup } from 'xstate';
import { Counters, counterMachine } from './counters';
import { type Settings, shardsOf } from './settings';

// `ask` and `startEntities` return promises, which would settle outside the simulation. So this uses the callbacks
// that those two are built on.

export const LEASE = 1000;

/** In milliseconds. Each copy asks this often. */
const ASK_PERIOD = 400;
const ENTITIES = 12;
const ADD = JSON.stringify({ type: 'add' });

type Copy = { processor: Processor };

/** What each participant runs: it hosts `logic`, and sends that the event that `nextAsk` makes, over and over. */
const copyMachine = (id: string, logic: AnyActorLogic, input: object, nextAsk: () => { type: string }) =>
  setup({
    types: {} as { input: Copy; context: Copy },
    actors: { logic },
    actions: { ask: sendTo(id, nextAsk) },
  }).createMachine({
    id: 'copy',
    context: ({ input: { processor } }) => ({ processor }),
    invoke: { id, src: 'logic', input: ({ context }: { context: Copy }) => ({ ...context, ...input }) },
    initial: 'asking',
    states: { asking: { after: { [ASK_PERIOD]: { target: 'asking', reenter: true, actions: 'ask' } } } },
  });

function singletonCopy({ key }: Settings, counters: Counters): AnyStateMachine {
  return copyMachine('singleton', singleton(counterMachine), { key, lease: LEASE }, (): AskEvent => {
    const { noteAnswer } = counters.ask();
    return {
      type: 'xstate.elect.ask',
      event: ADD,
      options: {},
      taken: () => undefined,
      resolve: (state) => noteAnswer((state as SnapshotFrom<typeof counterMachine>).context.count),
      reject: () => noteAnswer(undefined),
    };
  });
}

function entitiesCopy(settings: Settings, counters: Counters): AnyStateMachine {
  const options = { kind: settings.key, machine: counterMachine, shards: shardsOf(settings), lease: LEASE };
  const entities = fromCallback<{ type: 'ask' }, Copy>(({ input, receive }) => {
    const { definition, sender } = connectEntities(runtimeOf(input.processor), options);
    receive(() => {
      const { id, noteAnswer } = counters.ask();
      sender.request({ op: 'ask', id, event: ADD }, {}, (outcome) =>
        noteAnswer('error' in outcome ? undefined : viewOf(definition, outcome.state)?.context.count),
      );
    });
  });
  return copyMachine('entities', entities, {}, () => ({ type: 'ask' }));
}

/** The machine that each participant of a `singleton` or `entities` run runs, and the account of their asks. */
export function hostingOf(settings: Settings): { machine: AnyStateMachine; counters: Counters } {
  const isSingleton = settings.procedure === 'singleton';
  const ids = isSingleton ? [''] : Array.from({ length: ENTITIES }, (_, index) => `c${index}`);
  const counters = new Counters(ids, shardsOf(settings));
  return { machine: (isSingleton ? singletonCopy : entitiesCopy)(settings, counters), counters };
}
