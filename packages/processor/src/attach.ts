import {
  type Attached,
  InvalidInputError,
  newParticipant,
  onRegister,
  type ProcessorRef,
  passedIn,
  quote,
  refTo,
} from '@xstate-elect/communicate';
import { systemIdOf } from '@xstate-elect/xstate-adapter';
import { type AnyActorRef, type EventObject, fromCallback } from 'xstate';
import { findRuntime, type Notice, runtimeOf } from './runtime';

/** A processor: its actor, its system id, or the `id` that it was started with. */
export type ProcessorOrId = AnyActorRef | string;

export type AttachEvent =
  | ({ readonly type: 'processor.attached' } & Attached)
  | { readonly type: 'processor.missing'; readonly error: unknown }
  | Notice;

export function attachedIn(event: AttachEvent): Attached {
  const { type: _, ...attached } = event as Extract<AttachEvent, Attached>;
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

const attaching = fromCallback<EventObject, ProcessorRef>(({ input, self, sendBack, receive }) => {
  let detach: (() => void) | undefined;
  const attach = (): boolean => {
    const found = findRuntime(input, self);
    if (!found) return false;
    // React's StrictMode starts an actor a second time, and a processor then has a new runtime.
    const runtime = runtimeOf(found.actor);
    detach?.();
    detach = runtime.ended ? undefined : runtime.attach(sendBack);
    sendBack(
      runtime.ended
        ? { type: 'processor.stopped', error: runtime.ended }
        : { type: 'processor.attached', ...newParticipant(runtime) },
    );
    return true;
  };
  if (!attach()) {
    detach = onRegister(attach);
    // A processor in the same system is only waiting for its turn to start.
    if (!self.system.get(input.processor)) {
      const error = new InvalidInputError(`no processor is running as ${quote(input.processor)}`);
      sendBack({ type: 'processor.missing', error });
    }
  }
  receive(() => detach?.());
  return () => detach?.();
});

/**
 * Ties the machine that invokes it to a processor. XState restarts it when a snapshot is restored, so a second
 * `processor.attached` tells the machine to begin again. Any event sent to it lets the processor's graceful stop go on.
 */
export const attachment: typeof attaching = {
  ...attaching,
  // A snapshot keeps the address alone, so a restored one finds whichever processor has that address by then.
  getPersistedSnapshot: (snapshot) => ({ ...snapshot, input: snapshot.input.processor }),
  restoreSnapshot: (saved) => {
    const { input } = saved as unknown as { input: string };
    return { status: 'active', output: undefined, error: undefined, input: { processor: input } };
  },
};
