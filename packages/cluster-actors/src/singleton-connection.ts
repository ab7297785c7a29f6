import { ElectError, inBackground, LIMITS, ownEvent, quote } from '@xstate-elect/communicate';
import { findRuntime, type Runtime } from '@xstate-elect/processor';
import { emitFrom, parentOf } from '@xstate-elect/xstate-adapter';
import {
  type AnyActorRef,
  type AnyEventObject,
  type AnyMachineSnapshot,
  type CallbackActorLogic,
  fromCallback,
} from 'xstate';
import { Host } from './host/host';
import { type AskOptions, checkEvent, type Definition } from './options';
import { Sender, type Settle } from './sender/sender';
import { viewOf } from './sender/view';
import type { SingletonContext, SingletonEvent } from './singleton-machine';

/** The event that `ask` sends a singleton's actor, so that it keeps its place among those that `send` has sent. */
export interface AskEvent {
  readonly type: 'xstate.elect.ask';
  /** JSON text. */
  readonly event: string;
  readonly options: AskOptions;
  /** Called when a sender takes it on, and is then sure to settle it. False if it has been given up meanwhile. */
  taken(): unknown;
  resolve(state: unknown): void;
  reject(error: unknown): void;
}

export type ConnectionCommand =
  | { readonly type: 'connect'; readonly context: SingletonContext }
  | { readonly type: 'pass'; readonly event: AnyEventObject };

/** A machine that has ended is hosted for this much longer, so that a copy which missed that hears of it. */
const LINGER = 10_000;

function pass(sender: Sender, definition: Definition, event: AnyEventObject): void {
  if (event.type === 'xstate.elect.ask') {
    const { options, taken, resolve, reject } = event as AskEvent;
    const settle: Settle = (outcome) =>
      'error' in outcome ? reject(outcome.error) : resolve(viewOf(definition, outcome.state));
    if (taken() !== false) sender.request({ op: 'ask', id: '', event: event.event }, options, settle);
    return;
  }
  try {
    sender.send('', checkEvent(event), event.type);
  } catch (error) {
    sender.reportUndelivered('', event.type, error as Error);
  }
}

/**
 * The sender and the host behind one singleton actor. They start when told to and not when this is invoked, because
 * XState invokes it again when a snapshot is restored.
 */
export const connectionTo = (definition: Definition): CallbackActorLogic<ConnectionCommand> =>
  fromCallback<ConnectionCommand>(({ self, sendBack, receive }) => {
    const actor = parentOf(self) as AnyActorRef;
    /** Events that came before the processor was found. */
    const early: AnyEventObject[] = [];
    let sender: Sender | undefined;
    let disconnect: (() => void) | undefined;
    const tell = (event: SingletonEvent): void => sendBack(ownEvent(event));

    function connect(runtime: Runtime, { key, lease, grace, isHost, input }: SingletonContext): void {
      const address = { key, isSingleton: true };
      const own = new Sender(runtime, address);
      const hosting = { runtime, address, definition, shards: 1, idle: LIMITS.timeout, lease, grace };
      const host = isHost
        ? new Host({ ...hosting, inputOf: () => input, onRefused: (error) => own.fail(error) })
        : undefined;
      let last: AnyMachineSnapshot | undefined;
      sender = own;
      disconnect = () => {
        own.onLeader = undefined;
        const hasEnded = last?.status === 'done';
        own.close(new ElectError(`the singleton ${quote(key)} has been stopped on this copy`), () => {
          if (hasEnded && host && !runtime.ended) inBackground(runtime.clock.setTimeout(() => host.stop(), LINGER));
          else host?.stop();
        });
      };
      own.onLeader = (leader) => tell({ type: 'singleton.moved', leader });
      own.start();
      own.subscribe('', {
        onState: (shown) => {
          last = viewOf(definition, shown);
          tell({ type: 'singleton.stored', state: last });
        },
        onEmitted: (events) => {
          for (const event of JSON.parse(events)) emitFrom(actor, event);
        },
      });
      for (const event of early.splice(0)) pass(own, definition, event);
      host?.start();
    }

    receive((command) => {
      if (command.type === 'pass')
        return void (sender ? pass(sender, definition, command.event) : early.push(command.event));
      const runtime = findRuntime(command.context.attached ?? command.context, self);
      disconnect?.();
      if (runtime && !runtime.ended) connect(runtime, command.context);
    });
    return () => disconnect?.();
  });
