import { connectEntities } from '@xstate-elect/cluster-actors/entities';
import type { ShownState } from '@xstate-elect/cluster-actors/letters';
import type { AskOptions } from '@xstate-elect/cluster-actors/options';
import type { AskEvent } from '@xstate-elect/cluster-actors/singleton-connection';
import { type Processor, runtimeOf } from '@xstate-elect/processor';
import type { AnyActorLogic, AnyMachineSnapshot, AnyStateMachine } from 'xstate';
import type { EventOf } from '../../history';
import type { Host } from '../../world/host';
import type { AddEvent, JournalContext } from './journal';

export interface Order extends Pick<EventOf<'requested'>, 'actor' | 'op'> {
  readonly event?: AddEvent;
  readonly options: AskOptions;
}

export type Reply = { readonly applied?: readonly string[] } | { readonly error: unknown };

/** One copy's use of a singleton or of a kind of entities, from its start to its stop. */
export interface Connection {
  request(order: Order, settle: (reply: Reply) => void): void;
  watch(actor: string, listener: (applied: readonly string[]) => void): void;
  stop(): void;
}

export interface Hosting {
  readonly key: string;
  readonly lease: number;
  readonly grace: number;
  readonly host: boolean;
}

const appliedIn = ({ snapshot }: ShownState): string[] => (snapshot ? JSON.parse(snapshot).context.applied : []);
const appliedOf = (state: unknown): readonly string[] =>
  ((state as AnyMachineSnapshot | undefined)?.context as JournalContext | undefined)?.applied ?? [];

/** What `startEntities` runs, without its promises. */
export function toEntities(
  host: Host,
  { key, ...hosting }: Hosting,
  kind: { machine: AnyStateMachine; shards: number; idle: number },
): Connection {
  const { sender, stop } = connectEntities(runtimeOf(host.processor as Processor), { kind: key, ...hosting, ...kind });
  return {
    request: ({ actor, op, event, options }, settle) =>
      sender.request({ op, id: actor, event: event && JSON.stringify(event) }, options, (outcome) =>
        settle('error' in outcome ? outcome : { applied: outcome.state && appliedIn(outcome.state) }),
      ),
    watch: (actor, listener) => void sender.subscribe(actor, { onState: (state) => listener(appliedIn(state)) }),
    stop: () => stop(() => undefined),
  };
}

/** A singleton's actor, which is sent what `ask` sends it. */
export function toSingleton(host: Host, hosting: Hosting, logic: AnyActorLogic): Connection {
  const actor = host.create(logic, { processor: host.processor, ...hosting, input: { id: hosting.key } });
  // It fails only with its processor, and the run judges that.
  actor.subscribe({ error: () => undefined });
  actor.start();
  return {
    request: ({ event, options }, settle) =>
      actor.send({
        type: 'xstate.elect.ask',
        event: JSON.stringify(event),
        options,
        taken: () => undefined,
        resolve: (state) => settle({ applied: appliedOf(state) }),
        reject: (error) => settle({ error }),
      } satisfies AskEvent),
    watch(_, listener) {
      let last: unknown;
      const next = ({ state }: { state: unknown }): void => {
        if (state !== last) listener(appliedOf(state));
        last = state;
      };
      actor.subscribe({ next, error: () => undefined });
    },
    stop: () => actor.stop(),
  };
}
