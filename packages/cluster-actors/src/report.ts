import type { ProcessorEvent, Runtime } from '@xstate-elect/processor';
import { hasListener } from '@xstate-elect/xstate-adapter';

type Trouble = Extract<ProcessorEvent, { type: 'actor.failed' | 'event.undelivered' }>;

const warned = new WeakMap<Runtime, Set<string>>();

/** Emits the event. If nobody listens, the first of each type is a warning, since it would otherwise go unnoticed. */
export function report(runtime: Runtime, event: Trouble): void {
  const types = warned.get(runtime) ?? new Set();
  if (!types.has(event.type) && !hasListener(runtime.actor, event.type)) {
    warned.set(runtime, types.add(event.type));
    console.warn(`xstate-elect: ${JSON.stringify(event)}. Use processor.on('${event.type}', …) to hear of each one.`);
  }
  runtime.report(event);
}
