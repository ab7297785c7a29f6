import {
  type Attached,
  InvalidInputError,
  newParticipant,
  onRegister,
  ownEvent,
  type ProcessorRef,
  passedIn,
  quote,
  refTo,
} from '@xstate-elect/communicate';
import { aroundEvents, parentOf, systemIdOf } from '@xstate-elect/xstate-adapter';
import { type AnyActorRef, type CallbackActorLogic, type EventObject, fromCallback } from 'xstate';
import { captureContext } from './async-context';
import { findOrigin, type Origin, originOf } from './restoring';
import { findRuntime, type Notice, type Runtime, runtimeOf } from './runtime';

/** A processor: its actor, its system id, or the `id` that it was started with. */
export type ProcessorOrId = AnyActorRef | string;

export type AttachEvent =
  | ({ readonly type: 'processor.attached'; readonly changedAt?: number; readonly floor?: number } & Attached)
  | { readonly type: 'processor.missing'; readonly error: unknown }
  | Notice;

export function attachedIn(event: AttachEvent): Attached {
  const { type: _, changedAt: __, floor: ___, ...attached } = event as Extract<AttachEvent, Attached>;
  return attached;
}

export function processorRef(processor: ProcessorOrId): ProcessorRef {
  if (typeof processor === 'string') return { processor };
  // A sibling in the same system may not have had its turn to start yet.
  const systemId = processor && !passedIn(processor) && systemIdOf(processor);
  if (systemId) return { processor: systemId };
  const runtime = runtimeOf(processor);
  if (runtime.ended) throw runtime.ended;
  return refTo(runtime);
}

export interface AttachInput extends ProcessorRef {
  /** It finishes what a stopped machine left, so it may attach to a processor that is stopping. */
  readonly isFinishing?: boolean;
  /** Given if it was restored. */
  readonly origin?: Origin;
}

/** The processor that each attachment has found, by its input, which is all that its snapshot holds. */
const found = new WeakMap<AttachInput, Runtime>();

function find(input: AttachInput, self: AnyActorRef): Runtime | Error | undefined {
  if (input.origin && !self.system.get(input.processor)) return findOrigin(input.origin);
  const runtime = findRuntime(input, self);
  // React's StrictMode starts an actor a second time, and a processor then has a new runtime.
  return runtime && runtimeOf(runtime.actor);
}

/**
 * Ties the machine that invokes it to a processor. XState restarts it when a snapshot is restored, so a second
 * `processor.attached` tells the machine to begin again. Any event sent to it lets the processor's graceful stop go on.
 * `onStop` is called if the machine is stopped from outside while it is attached.
 */
export function attachmentWith(
  onStop?: (machine: AnyActorRef, runtime: Runtime) => void,
): CallbackActorLogic<EventObject, AttachInput> {
  const logic = fromCallback<EventObject, AttachInput>(({ input, self, sendBack, receive }) => {
    const machine = parentOf(self) as AnyActorRef;
    const tell = (event: AttachEvent): void => sendBack(ownEvent(event));
    let detach: (() => void) | undefined;
    let ticket: string | undefined;
    const attach = (): boolean => {
      const runtime = find(input, self);
      if (!runtime) return false;
      detach?.();
      if (runtime instanceof Error) tell({ type: 'processor.stopped', error: runtime });
      else if (runtime.ended && !input.isFinishing) tell({ type: 'processor.stopped', error: runtime.ended });
      else {
        const participant = newParticipant(runtime);
        ticket = participant.ticket;
        found.set(input, runtime);
        detach = runtime.attach(tell);
        tell({ type: 'processor.attached', changedAt: runtime.changedAt, floor: runtime.calls.floor, ...participant });
      }
      return true;
    };
    // All that the machine does, and all that it makes its job and its parent do, belongs to whoever started it.
    aroundEvents(machine, captureContext());
    if (!attach()) {
      detach = onRegister(attach);
      // A processor in the same system is only waiting for its turn to start.
      if (!self.system.get(input.processor)) {
        const error = new InvalidInputError(`no processor is running as ${quote(input.processor)}`);
        tell({ type: 'processor.missing', error });
      }
    }
    receive(() => detach?.());
    return () => {
      const { status, context } = machine.getSnapshot();
      // A restored machine that has not begun again still shows an old ticket, which may be running elsewhere.
      const isOwn = ticket !== undefined && context.attached?.ticket === ticket;
      if (status === 'stopped' && isOwn) onStop?.(machine, found.get(input) as Runtime);
      detach?.();
    };
  });
  return {
    ...logic,
    getPersistedSnapshot({ input, ...snapshot }) {
      const runtime = found.get(input);
      const origin = runtime ? originOf(runtime) : input.origin;
      return { ...snapshot, input: input.processor, ...(origin && { origin }) };
    },
    restoreSnapshot(saved) {
      const { input: processor, origin } = saved as unknown as { input: string; origin?: Origin };
      const input = { processor, origin: origin ?? { id: processor, others: [] } };
      return { status: 'active', output: undefined, error: undefined, input };
    },
  };
}

export const attachment = attachmentWith();
