import { clusterScope, communicateMachine, type Protocol } from '@xstate-elect/communicate';
import { afterStep } from '@xstate-elect/xstate-adapter';
import { type ActorRefFrom, assign, emit, fromCallback, setup } from 'xstate';
import type { ProcessorEvent } from './events';
import { type AnyOptions, parseOptions } from './options';
import type { Published } from './published';
import type { RouterEvent } from './router';
import { type ProcessorParts, Runtime, runtimeOf } from './runtime';

/**
 * For the id of a child that a machine's root invokes. From a literal there XState infers a type of `children` that
 * is not valid once it is written out, so users who check declarations would get errors.
 */
export type ChildId = string;

export interface ProcessorContext {
  readonly id: string;
  readonly replicas: readonly string[];
  readonly protocol: Protocol;
  readonly cluster: string | null;
  /** True from `ready`, but for the time between `quorum.lost` and `quorum.regained`. */
  readonly hasQuorum: boolean;
  /** The peers that a replica without state must hear from before it votes. */
  readonly waitingFor: readonly string[];
  /** Why it has halted or failed. */
  readonly problem: string | null;
}

type Event = { type: 'report'; event: ProcessorEvent } | { type: 'probe' } | { type: 'stop' } | { type: 'drained' };

function learn(context: ProcessorContext, event: ProcessorEvent): ProcessorContext {
  if (event.type === 'ready' || event.type === 'cluster.changed') {
    return { ...context, cluster: event.cluster, hasQuorum: true, waitingFor: [] };
  }
  if (event.type.startsWith('quorum.')) return { ...context, hasQuorum: event.type === 'quorum.regained' };
  if (event.type === 'replicas.changed') return { ...context, replicas: event.voters };
  if (event.type === 'waiting') return { ...context, waitingFor: event.peers };
  return event.type === 'halted' || event.type === 'failed' ? { ...context, problem: event.reason } : context;
}

const reported = (event: Event): ProcessorEvent => (event as Extract<Event, { type: 'report' }>).event;

/** One per process, worker or tab. Its child `link` runs the transport, the replica and a child for each call. */
const processorChart = (parts: ProcessorParts) =>
  setup({
    types: {} as { input: AnyOptions; context: ProcessorContext; events: Event; emitted: ProcessorEvent },
    actors: {
      link: fromCallback<RouterEvent, AnyOptions>(({ input, self, receive }) => {
        const runtime = new Runtime(self, parseOptions(input), parts);
        receive(runtime.start());
        return () => runtime.close();
      }),
    },
    actions: {
      note: assign(({ context, event }) => learn(context, reported(event))),
      publish: emit(({ event }) => reported(event)),
      // A guest is silent until someone needs to know whether it can reach a quorum.
      probe: ({ self }) =>
        afterStep(self, () => {
          const runtime = runtimeOf(self);
          if (runtime.replica || runtime.ended) return;
          const scope = clusterScope(runtime);
          const ping = runtime.spawn(communicateMachine, 'ping', { scope, body: { op: 'ping' } });
          ping.subscribe({ error: (error) => runtime.fail(error as Error) });
          ping.start();
        }),
      drain: ({ self }) => afterStep(self, () => runtimeOf(self).drain()),
    },
    guards: {
      isReady: ({ event }) => reported(event).type === 'ready',
      hasHalted: ({ event }) => reported(event).type === 'halted',
      hasFailed: ({ event }) => reported(event).type === 'failed',
    },
  }).createMachine({
    id: 'processor',
    context: ({ input }) => {
      const { id, replicas, protocol } = parseOptions(input);
      return { id, replicas: replicas.ids, protocol, cluster: null, hasQuorum: false, waitingFor: [], problem: null };
    },
    invoke: {
      id: 'link',
      src: 'link',
      // The options hold functions, so they go from the start event to the link without passing through the context.
      input: ({ context, event }) => ({ ...(event as unknown as { input: AnyOptions }).input, id: context.id }),
    },
    on: {
      report: [
        { guard: 'hasFailed', target: '.failed', actions: ['note', 'publish'] },
        { actions: ['note', 'publish'] },
      ],
      stop: '.draining',
    },
    initial: 'starting',
    states: {
      starting: {
        description: 'A replica does not vote yet; a guest has not reached a quorum.',
        on: {
          report: [
            { guard: 'isReady', target: 'ready', actions: ['note', 'publish'] },
            { guard: 'hasHalted', target: 'halted', actions: ['note', 'publish'] },
          ],
          probe: { actions: 'probe' },
        },
      },
      ready: { on: { report: { guard: 'hasHalted', target: 'halted', actions: ['note', 'publish'] } } },
      halted: { description: 'The storage failed: the replica votes no more, but calls still work.' },
      draining: {
        description: 'Wait for leaders to wind down and resign.',
        entry: 'drain',
        on: {
          drained: 'stopped',
          stop: {},
          report: { guard: 'hasFailed', target: 'stopped', actions: ['note', 'publish'] },
        },
      },
      failed: { on: { stop: 'stopped' } },
      stopped: { type: 'final' },
    },
  });

type Chart = Published<ReturnType<typeof processorChart>, AnyOptions | ProcessorContext | ProcessorEvent>;

export interface ProcessorMachine extends Chart {}

export const createProcessorMachine = processorChart as unknown as (parts: ProcessorParts) => ProcessorMachine;

export type Processor = ActorRefFrom<ProcessorMachine>;
