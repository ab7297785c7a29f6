import { type ActorRefFrom, assign, emit, setup } from 'xstate';
import { describeLink } from './attach';
import { communicateMachine } from './communicate';
import { linkOf } from './directory';
import type { ProcessorEvent } from './events';
import { Link, type LinkEvent, type Server } from './link';
import type { Protocol } from './messages';
import { type ProcessorOptions, settle } from './options';
import type { Spaces } from './space';
import { afterStep, fromSupervisor } from './supervisor';

export interface ProcessorContext {
  readonly id: string;
  readonly replicas: readonly string[];
  readonly protocol: Protocol;
  readonly cluster: string | null;
  /** The peers that a replica without state must hear from before it votes. */
  readonly waitingFor: readonly string[];
  /** Why it has halted or failed. */
  readonly problem: string | null;
}

type Event = { type: 'report'; event: ProcessorEvent } | { type: 'probe' } | { type: 'stop' } | { type: 'drained' };

export interface ProcessorParts {
  /** The registers that its calls and its replica know. */
  readonly spaces: Spaces;
  /** Absent where a processor is never a replica, which keeps that code out of a browser's bundle. */
  readonly createServer?: (link: Link) => Server;
}

function learn(context: ProcessorContext, event: ProcessorEvent): ProcessorContext {
  if (event.type === 'ready' || event.type === 'cluster.changed') {
    return { ...context, cluster: event.cluster, waitingFor: [] };
  }
  if (event.type === 'waiting') return { ...context, waitingFor: event.peers };
  return event.type === 'halted' || event.type === 'failed' ? { ...context, problem: event.reason } : context;
}

const reported = (event: Event): ProcessorEvent => (event as Extract<Event, { type: 'report' }>).event;

/** One per process, worker or tab. Its link runs the transport, the replica and a child for each call. */
export const createProcessorMachine = ({ spaces, createServer }: ProcessorParts) =>
  setup({
    types: {} as { input: ProcessorOptions; context: ProcessorContext; events: Event; emitted: ProcessorEvent },
    actors: {
      link: fromSupervisor<LinkEvent, ProcessorOptions>(({ input, self, receive }) => {
        const link = new Link(self, settle(input), spaces);
        if (link.settings.replicas.includes(link.settings.id)) link.server = createServer?.(link);
        receive((event) => link.handle(event));
        link.start();
        return () => link.close();
      }),
    },
    actions: {
      note: assign(({ context, event }) => learn(context, reported(event))),
      publish: emit(({ event }) => reported(event)),
      // A guest is silent until someone needs to know whether it can reach a quorum.
      probe: ({ self }) =>
        afterStep(self, () => {
          const link = linkOf(self);
          if (link.server || link.ended) return;
          const scope = { ...describeLink(link), space: 'cluster', key: '' };
          const ping = link.spawn(communicateMachine, 'ping', { scope, body: { op: 'ping' } });
          ping.subscribe({ error: (error) => link.fail(error as Error) });
          ping.start();
        }),
      drain: ({ self }) => afterStep(self, () => linkOf(self).drain()),
    },
    guards: {
      isReady: ({ event }) => reported(event).type === 'ready',
      hasHalted: ({ event }) => reported(event).type === 'halted',
      hasFailed: ({ event }) => reported(event).type === 'failed',
    },
  }).createMachine({
    id: 'processor',
    context: ({ input }) => {
      const { id, replicas, protocol } = settle(input);
      return { id, replicas, protocol, cluster: null, waitingFor: [], problem: null };
    },
    invoke: {
      id: 'link',
      src: 'link',
      // The options hold functions, so they go from the start event to the link without passing through the context.
      input: ({ context, event }) => ({ ...(event as unknown as { input: ProcessorOptions }).input, id: context.id }),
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

export type ProcessorMachine = ReturnType<typeof createProcessorMachine>;
export type Processor = ActorRefFrom<ProcessorMachine>;
