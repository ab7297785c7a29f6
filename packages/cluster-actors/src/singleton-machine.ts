import {
  type Attached,
  check,
  ownEvent,
  type ProcessorRef,
  ProcessorStoppedError,
  refIn,
  warnOfUnknown,
} from '@xstate-elect/communicate';
import { checkLease, type Leader, type LeaseOptions } from '@xstate-elect/leadership';
import {
  type AttachEvent,
  attachedIn,
  attachment,
  type ChildId,
  type ProcessorOrId,
  processorRef,
} from '@xstate-elect/processor';
import { errorIn, failing } from '@xstate-elect/xstate-adapter';
import { type AnyEventObject, type AnyMachineSnapshot, assign, fromCallback, sendTo, setup } from 'xstate';
import { checkHost, checkName } from './options';

export interface SingletonOptions extends Omit<LeaseOptions, 'value'> {
  /** The processor's actor, its system id, or the `id` that it was started with. */
  readonly processor: ProcessorOrId;
  readonly key: string;
  /** False for a copy that only sends and watches. */
  readonly host?: boolean;
}

export interface SingletonContext extends ProcessorRef {
  readonly key: string;
  readonly lease: number;
  readonly grace: number;
  readonly isHost: boolean;
  /** The machine's own. */
  readonly input: unknown;
  readonly attached: Attached | null;
  readonly leader: Leader | null;
}

export type SingletonEvent =
  | AttachEvent
  | { readonly type: 'singleton.pass'; readonly event: AnyEventObject }
  | { readonly type: 'singleton.moved'; readonly leader: Leader | null }
  | { readonly type: 'singleton.stored'; readonly state: AnyMachineSnapshot | undefined };

type EventOf<Type> = Extract<SingletonEvent, { type: Type }>;

function contextOf(given: SingletonOptions & { readonly input?: unknown }): SingletonContext {
  check(typeof given === 'object' && given !== null, 'a singleton needs a processor and a key as its input');
  warnOfUnknown('singleton', given, ['processor', 'key', 'lease', 'grace', 'input', 'host']);
  const key = checkName('key', given.key);
  const isHost = checkHost(given.host);
  return {
    key,
    ...checkLease(given),
    isHost,
    input: given.input,
    ...processorRef(given.processor),
    attached: null,
    leader: null,
  };
}

/** One copy's actor for a singleton. `connection` sends its events to the host, and may be that host. */
export const singletonMachine = setup({
  types: {} as { input: SingletonOptions; context: SingletonContext; events: SingletonEvent },
  actors: { attachment, connection: fromCallback<AnyEventObject>(() => undefined) },
  actions: {
    noteProcessor: assign({ attached: ({ event }) => attachedIn(event as AttachEvent), leader: null }),
    connect: sendTo('connection', ({ context }) => ({ type: 'connect', context })),
    pass: sendTo('connection', ({ event }) => ({ type: 'pass', event: (event as EventOf<'singleton.pass'>).event })),
    noteLeader: assign({ leader: ({ event }) => (event as EventOf<'singleton.moved'>).leader }),
    forgetLeader: assign({ leader: null }),
    detach: sendTo('attachment', ownEvent({ type: 'detach' })),
  },
  guards: {
    hasEnded: ({ event }) => (event as EventOf<'singleton.stored'>).state?.status === 'done',
    wasOnlyStopped: ({ event }) => errorIn(event) instanceof ProcessorStoppedError,
  },
}).createMachine({
  id: 'singleton',
  context: ({ input }) => contextOf(input),
  invoke: [
    { id: 'connection' as ChildId, src: 'connection' },
    { id: 'attachment' as ChildId, src: 'attachment', input: ({ context }) => refIn(context) },
  ],
  on: {
    // These two come again when a snapshot is restored.
    'processor.attached': { target: '.connected', actions: ['noteProcessor', 'connect'] },
    'processor.missing': '.joining',
    'processor.stopping': '.stopped',
    'processor.stopped': [{ guard: 'wasOnlyStopped', target: '.stopped' }, { target: '.failed' }],
    'singleton.pass': { actions: 'pass' },
  },
  initial: 'joining',
  states: {
    joining: { on: { 'processor.missing': 'failed' } },
    connected: {
      on: {
        'singleton.moved': { actions: 'noteLeader' },
        'singleton.stored': { guard: 'hasEnded', target: 'done' },
      },
    },
    stopped: {
      description: 'The processor has stopped.',
      entry: ['forgetLeader', 'detach'],
      on: { 'processor.stopped': {} },
    },
    failed: failing,
    done: { type: 'final', output: ({ event }) => (event as EventOf<'singleton.stored'>).state?.output },
  },
  output: ({ event }) => event.output,
});
