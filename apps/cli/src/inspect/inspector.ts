import type { StatelyInspectionEvent } from '@statelyai/inspect';
import type { ProcessorOptions } from '@xstate-elect/processor';
import { importOptional } from '../optional-import';

export const importInspector = () =>
  importOptional('--inspect', '@statelyai/inspect', () => import('@statelyai/inspect'));

/** Every process numbers its actors from zero, so the viewer needs the processor's id to tell them apart. */
function qualify(event: StatelyInspectionEvent, id: string): StatelyInspectionEvent {
  const qualified: Record<string, unknown> = { ...event };
  for (const field of ['sessionId', 'rootId', 'parentId', 'sourceId']) {
    const actor = qualified[field];
    // Events that waited for the socket come through twice.
    if (typeof actor === 'string' && !actor.startsWith(`${id}/`)) qualified[field] = `${id}/${actor}`;
  }
  return qualified as unknown as StatelyInspectionEvent;
}

/** The `inspect` option for a processor that reports to the relay at `url`. */
export async function inspectorFor(id: string, url: string): Promise<ProcessorOptions['inspect']> {
  const { createWebSocketInspector } = await importInspector();
  return createWebSocketInspector({ url, maxDeferredEvents: 10_000, serialize: (event) => qualify(event, id) }).inspect;
}
