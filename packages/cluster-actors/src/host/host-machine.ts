import {
  communicateMachine,
  declinedIn,
  RefusedError,
  type Scope,
  tell,
  timer,
  timerFor,
} from '@xstate-elect/communicate';
import { afterStep, errorIn } from '@xstate-elect/xstate-adapter';
import { assign, setup } from 'xstate';

export interface Member {
  readonly name: number;
  /** That of its machine. */
  readonly version: number;
}

/** What the statechart commands. */
export interface HostEffects {
  /** Takes a name in the pool of hosts, or gives it back. */
  setMembership(isMember: boolean): void;
  watchMembers(): void;
  /** Stands for this many shards, and resigns any more. */
  setShare(shards: number): void;
  /** The kind has this other number of shards. */
  refuse(shards: unknown): void;
  noteProblem(error: Error): void;
}

export interface HostInput {
  /** Its key is that of the kind's number of shards. */
  readonly scope: Scope;
  readonly effects: HostEffects;
  readonly isSingleton: boolean;
  readonly shards: number;
  readonly version: number;
}

export interface HostContext extends HostInput {
  /** In order of name. Null until a quorum has said. */
  readonly members: readonly Member[] | null;
  /** Its own name in the pool of hosts. */
  readonly name: number | null;
  /** It has met stored state of a newer version. */
  readonly isOutdated: boolean;
}

type Event =
  | { type: 'members'; members: readonly Member[] }
  | { type: 'named'; name: number }
  | { type: 'metNewerState' | 'leave' | 'left' | 'waited' };

const PAUSE = 2000;

/** Even to within one. Undefined until it has a name and knows the members. Every copy stands for a singleton. */
export function shareOf({ isSingleton, shards, members, name }: HostContext): number | undefined {
  if (isSingleton) return 1;
  if (!members || name === null) return undefined;
  // The others may count it before its own list does, so it counts itself in.
  const others = members.filter((member) => member.name !== name);
  const rank = others.filter((member) => member.name < name).length;
  const count = others.length + 1;
  return Math.floor(shards / count) + Number(rank < shards % count);
}

export const knowsNewerHost = ({ members, version }: HostContext): boolean =>
  members?.some((member) => member.version > version) ?? false;

/** One host of a singleton or of a kind: how many shards it stands for, as hosts come and go. */
export const hostMachine = setup({
  types: {} as { input: HostInput; context: HostContext; events: Event },
  actors: { communicate: communicateMachine, timer },
  actions: {
    settleCount: ({ context: { scope, shards }, self }) => tell(self, scope, { op: 'count', shards, isFinal: true }),
    // A singleton's hosts need to know of each other only so that older code can make way for newer.
    join: ({ context: { effects, isSingleton, version }, self }) =>
      afterStep(self, () => {
        effects.setMembership(!isSingleton || version > 1);
        if (!isSingleton) effects.watchMembers();
      }),
    watchMembers: ({ context, self }) => afterStep(self, () => context.effects.watchMembers()),
    takeShare: ({ context, self }) => {
      const share = shareOf(context);
      if (share !== undefined) afterStep(self, () => context.effects.setShare(share));
    },
    withdraw: ({ context: { effects }, self }) =>
      afterStep(self, () => {
        effects.setMembership(false);
        effects.setShare(0);
      }),
    noteMembers: assign({ members: ({ event }) => (event as Extract<Event, { type: 'members' }>).members }),
    noteName: assign({ name: ({ event }) => (event as Extract<Event, { type: 'named' }>).name }),
    forgetName: assign({ name: null }),
    noteOutdated: assign({ isOutdated: true }),
    refuse: ({ context, event, self }) => afterStep(self, () => context.effects.refuse(declinedIn(event)?.[0])),
    reportProblem: ({ context, event, self }) =>
      afterStep(self, () => context.effects.noteProblem(errorIn(event) as Error)),
  },
  guards: {
    isSingleton: ({ context }) => context.isSingleton,
    hasOtherCount: ({ event }) => declinedIn(event) !== undefined,
    isRefused: ({ event }) => errorIn(event) instanceof RefusedError,
    mustMakeWay: ({ context }) => context.isOutdated && knowsNewerHost(context),
    hasNoNewerHost: ({ context }) => !knowsNewerHost(context),
  },
}).createMachine({
  id: 'host',
  context: ({ input }) => ({ ...input, members: null, name: null, isOutdated: false }),
  on: { leave: '.leaving' },
  initial: 'registering',
  states: {
    registering: {
      initial: 'choosing',
      states: {
        choosing: { always: [{ guard: 'isSingleton', target: '#host.sharing' }, { target: 'counting' }] },
        counting: {
          description: "The first host fixes a kind's number of shards, and any other number is refused.",
          invoke: {
            id: 'count',
            src: 'communicate',
            input: ({ context: { scope, shards } }) => ({ scope, body: { op: 'count', shards } }),
            onDone: { target: '#host.sharing', actions: 'settleCount' },
            onError: [
              { guard: 'hasOtherCount', target: '#host.refused' },
              { guard: 'isRefused', target: 'pausing', actions: 'reportProblem' },
              { target: 'choosing' },
            ],
          },
        },
        pausing: {
          description: 'The replicas may be in the middle of an upgrade.',
          invoke: { id: 'pause', src: 'timer', input: ({ context }) => timerFor(context.scope, 'waited', PAUSE) },
          on: { waited: 'counting' },
        },
      },
    },
    sharing: {
      description: 'Hold a name among the hosts, and stand for a fair share of the shards.',
      entry: ['join', 'takeShare'],
      always: { guard: 'mustMakeWay', target: 'makingWay' },
      on: {
        members: { actions: ['noteMembers', 'takeShare'] },
        named: { actions: ['noteName', 'takeShare'] },
        metNewerState: { actions: ['noteOutdated', 'watchMembers'] },
      },
    },
    makingWay: {
      description:
        'Some state is newer than this code. Leave all shards to the other hosts while a newer one is there.',
      entry: ['withdraw', 'forgetName'],
      always: { guard: 'hasNoNewerHost', target: 'sharing' },
      on: { members: { actions: 'noteMembers' } },
    },
    leaving: { description: 'Hand the shards over.', entry: 'withdraw', on: { left: 'left', leave: {} } },
    left: { type: 'final' },
    refused: { type: 'final', entry: 'refuse' },
  },
});
