import { type AnyActorRef, type EventObject, enqueueActions, fromCallback } from 'xstate';
import { errorIn, type Scope } from './communicate';
import { findLink, onRegister } from './directory';
import { InvalidInputError, quote } from './errors';
import type { Link, Notice } from './link';
import { isOrphan } from './supervisor';
import { type Stamp, stamp } from './system';

/** What a machine learns of its processor, with a ticket that has never run. */
export interface Attached extends Pick<Scope, 'processor' | 'n' | 'protocol' | 'ticket'> {
  readonly id: string;
  readonly at: Stamp;
}

export type AttachEvent =
  | ({ readonly type: 'processor.attached' } & Attached)
  | { readonly type: 'processor.missing'; readonly error: unknown }
  | Notice;

export function describeLink({ address, settings }: Link): Attached {
  const { id, replicas, protocol, newId, clock } = settings;
  return { processor: address, id, n: replicas.length, protocol, ticket: newId(), at: stamp(clock) };
}

/**
 * Ties the machine that invokes it to a processor. XState restarts it when a snapshot is restored, so a second
 * `processor.attached` tells the machine that it is in a new life, and must begin again. Any event
 * sent to it lets a graceful stop of the processor go on.
 */
export const attachment = fromCallback<EventObject, string>(({ input: address, self, sendBack, receive }) => {
  let detach: (() => void) | undefined;
  const attach = (): boolean => {
    const link = findLink(self, address);
    if (!link) return false;
    detach?.();
    detach = link.ended ? undefined : link.attach(sendBack);
    sendBack(
      link.ended
        ? { type: 'processor.stopped', error: link.ended }
        : { type: 'processor.attached', ...describeLink(link) },
    );
    return true;
  };
  if (!attach()) {
    detach = onRegister(attach);
    // A processor in the same system is only waiting for its turn to start.
    if (!self.system.get(address)) {
      sendBack({
        type: 'processor.missing',
        error: new InvalidInputError(`no processor is running as ${quote(address)}`),
      });
    }
  }
  receive(() => detach?.());
  return () => detach?.();
});

export interface TimerInput {
  readonly processor: string;
  readonly type: string;
  readonly delay: number;
  /** Up to this much more, drawn at random. */
  readonly jitter?: number;
}

/**
 * Sends `type` with the time after `delay` on the processor's clock, and once more for each `rewind`. XState's `after`
 * uses the embedder's clock.
 */
export const timer = fromCallback<{ type: 'rewind'; delay: number }, TimerInput>(
  ({ input: { processor, type, delay, jitter }, self, sendBack, receive }) => {
    const settings = findLink(self, processor)?.settings;
    if (!settings) return undefined;
    const { clock, random } = settings;
    const ring = (): void => sendBack(isOrphan(self) ? { type: 'orphaned' } : { type, at: stamp(clock) });
    let handle = clock.setTimeout(ring, Math.max(0, delay) + (jitter ? random() * jitter : 0));
    receive((rewind) => {
      clock.clearTimeout(handle);
      handle = clock.setTimeout(ring, Math.max(0, rewind.delay));
    });
    return () => clock.clearTimeout(handle);
  },
);

/**
 * The state in which a machine ends with the error of the event that led there. It sends itself that as a child's
 * error that nothing handles: XState then stops its children, which it does not do for a machine that throws. They run
 * until then, so a snapshot that is saved here begins again when it is restored.
 */
export const failing: object = {
  entry: enqueueActions(({ enqueue, event, self }) =>
    enqueue.sendTo(self as AnyActorRef, { type: 'xstate.error.actor.self', error: errorIn(event) }),
  ),
};
