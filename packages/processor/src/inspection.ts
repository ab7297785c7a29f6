import { isMessage, type Message, type TransportEvent } from '@xstate-elect/communicate';
import { parentOf } from '@xstate-elect/xstate-adapter';
import type { AnyActorRef, InspectionEvent } from 'xstate';
import { asListener } from './async-context';
import type { ProcessorOptions } from './options';
import { findRuntime } from './runtime';

type Inspect = NonNullable<ProcessorOptions['inspect']>;

function label(message: Message): string {
  if (message.type === 'reply') return `reply.${message.verdict}`;
  if (message.type !== 'request') return message.type;
  const { slot, op } = (message.body ?? {}) as { slot?: unknown; op?: unknown };
  return `request.${[slot, op].find((word) => typeof word === 'string') ?? message.space}`;
}

/**
 * Each processor is an actor system of its own, so an inspector would see its messages end at the transport.
 * This shows each one that arrives as an event from the sender's processor too, which draws the arrow.
 */
export function withMessages(inspect: Inspect): Inspect {
  const pass = asListener<InspectionEvent>((event) =>
    typeof inspect === 'function' ? inspect(event) : inspect.next?.(event),
  );
  return (inspected) => {
    pass(inspected);
    if (inspected.type !== '@xstate.event' || inspected.event.type !== 'received') return;
    const link = inspected.actorRef as AnyActorRef;
    const processor = parentOf(link);
    const { from, messages } = inspected.event as Extract<TransportEvent, { type: 'received' }>;
    if (link.id !== 'link' || !processor || from === processor.id) return;
    const sourceRef = findRuntime({ processor: from }, link)?.actor;
    for (const message of messages.filter(isMessage)) {
      pass({ ...inspected, actorRef: processor, sourceRef, event: { ...message, type: label(message), from } });
    }
  };
}
