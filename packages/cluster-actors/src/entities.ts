import { check, checkDuration, ElectError, LIMITS, quote, warnOfUnknown } from '@xstate-elect/communicate';
import { checkLease, type LeaseOptions } from '@xstate-elect/leadership';
import { asListener, type Processor, type Runtime, runtimeOf } from '@xstate-elect/processor';
import type { AnyStateMachine, EventFromLogic, InputFrom, SnapshotFrom } from 'xstate';
import { Host } from './host/host';
import type { ShownState } from './letters';
import { ACTOR_LIMITS } from './limits';
import {
  type AskOptions,
  checkAskOptions,
  checkDefinition,
  checkEvent,
  checkHost,
  checkName,
  type Definition,
  type VersionOptions,
} from './options';
import { type Request, Sender } from './sender/sender';
import { viewOf } from './sender/view';

/** No options have this field, so its name is the message of the type error. */
type TakesOnlyId<Machine extends AnyStateMachine> =
  { id: string } extends InputFrom<Machine> ? unknown : { readonly "an entity's input is { id: string }": never };

export interface EntitiesOptions<Machine extends AnyStateMachine> extends Omit<LeaseOptions, 'value'>, VersionOptions {
  /** Names these entities in the cluster. */
  readonly kind: string;
  /** Each entity runs it, with `{ id }` as its input. */
  readonly machine: Machine;
  /** 64 by default. The first host fixes it for good. */
  readonly shards?: number;
  /** How long an entity in which nothing runs stays in memory. A minute by default. */
  readonly idle?: number;
  /** False for a copy that only sends and reads. */
  readonly host?: boolean;
}

export interface Entities<Machine extends AnyStateMachine> {
  /** One that cannot be delivered is reported on the processor, as `event.undelivered`. */
  send(id: string, event: EventFromLogic<Machine>): void;
  /** Resolves with the entity's snapshot once the event's step is stored. */
  ask(id: string, event: EventFromLogic<Machine>, options?: AskOptions): Promise<SnapshotFrom<Machine>>;
  /** Undefined if there is no such entity. */
  read(id: string, options?: Omit<AskOptions, 'id'>): Promise<SnapshotFrom<Machine> | undefined>;
  /** Calls `listener` with the stored snapshot and then as that changes, until the returned function is called. */
  subscribe(id: string, listener: (state: SnapshotFrom<Machine> | undefined) => void): () => void;
  delete(id: string, options?: AskOptions): Promise<void>;
  /** Waits for the answers to what was sent, and hands this copy's shards over. */
  stop(): Promise<void>;
}

const OPTIONS = ['kind', 'machine', 'shards', 'idle', 'lease', 'grace', 'host', 'version', 'migrate'];

/** The parts of `startEntities`. They call back, so the simulator can use them too. */
export function connectEntities(
  runtime: Runtime,
  options: EntitiesOptions<AnyStateMachine>,
): { definition: Definition; sender: Sender; stop(onStopped: () => void): void } {
  check(typeof options === 'object' && options !== null, 'startEntities needs options: a kind and a machine');
  warnOfUnknown('startEntities', options, OPTIONS);
  const address = { key: checkName('kind', options.kind), isSingleton: false };
  const definition = checkDefinition(options.machine, options);
  const { shards = 64 } = options;
  const fits = Number.isInteger(shards) && shards >= 1 && shards <= ACTOR_LIMITS.shards;
  check(fits, `the number of shards must be a whole number from 1 to ${ACTOR_LIMITS.shards}`);
  const idle = checkDuration('idle time', options.idle ?? 60_000, 0, LIMITS.timeout);
  const timing = checkLease(options);
  const isHost = checkHost(options.host);
  if (runtime.ended) throw runtime.ended;
  const sender = new Sender(runtime, address, isHost ? shards : undefined);
  const onRefused = (error: Error): void => sender.fail(error);
  const host = isHost
    ? new Host({ runtime, address, definition, shards, idle, ...timing, inputOf: (id) => ({ id }), onRefused })
    : undefined;
  sender.start();
  host?.start();
  const stopped = new ElectError(`the entities of ${quote(address.key)} have been stopped on this copy`);
  return {
    definition,
    sender,
    stop: (onStopped) => sender.close(stopped, () => (host ? host.stop(onStopped) : onStopped())),
  };
}

/** One machine for each id, spread over the copies that call this. An entity is made by its first event. */
export function startEntities<Machine extends AnyStateMachine>(
  processor: Processor,
  options: EntitiesOptions<Machine> & NoInfer<TakesOnlyId<Machine>>,
): Entities<Machine> {
  const { definition, sender, stop } = connectEntities(runtimeOf(processor), options);
  const checkId = (id: unknown): string => checkName("entity's id", id);
  const view = (state: ShownState | undefined) => viewOf(definition, state) as SnapshotFrom<Machine>;
  const call = (request: Request, askOptions: AskOptions | undefined): Promise<ShownState | undefined> =>
    sender.call(request, checkAskOptions(request.op, askOptions));
  return {
    send: (id, event) => sender.send(checkId(id), checkEvent(event), event.type),
    ask: async (id, event, askOptions) =>
      view(await call({ op: 'ask', id: checkId(id), event: checkEvent(event) }, askOptions)),
    read: async (id, askOptions) => view(await call({ op: 'read', id: checkId(id) }, askOptions)),
    delete: async (id, askOptions) => void (await call({ op: 'delete', id: checkId(id) }, askOptions)),
    subscribe(id, listener) {
      check(typeof listener === 'function', 'the listener must be a function');
      const tell = asListener(listener);
      let isOver = false;
      // Later, so that the caller has the function that stops it first.
      const onState = (state: ShownState): void => void Promise.resolve().then(() => isOver || tell(view(state)));
      const unsubscribe = sender.subscribe(checkId(id), { onState });
      return () => {
        isOver = true;
        unsubscribe();
      };
    },
    stop: () => new Promise(stop),
  };
}
