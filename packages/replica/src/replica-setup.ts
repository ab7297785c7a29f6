import {
  type AnswerEvent,
  type CommunicateOutput,
  communicateMachine,
  type Lives,
  quote,
  RefusedError,
  type ReplicaList,
  type Scope,
  timer,
} from '@xstate-elect/communicate';
import { afterStep } from '@xstate-elect/xstate-adapter';
import { assign, setup } from 'xstate';
import {
  areStillEmpty,
  awaited,
  type Census,
  clusterToCopy,
  foundersFor,
  hasVoter,
  mayUpgrade,
  nextLife,
  ownFounding,
  type Peer,
  peerIn,
} from './census';
import type { Role } from './changes/role';
import type { Founding, Page, SelfReport } from './membership';
import type { ReplicaEffects } from './replica-effects';
import { survey } from './survey';

export interface Input extends Omit<Census, 'peers'> {
  readonly scope: Scope;
  readonly effects: ReplicaEffects;
}

export interface Context extends Input, Census {
  /** The replicas that refused to be asked in this round. */
  readonly refusals: readonly { readonly id: string; readonly reason: string }[];
  /** How many rounds of asking have run out. */
  readonly rounds: number;
  readonly founders: readonly Peer[];
  readonly founding: Founding | null;
  readonly lives: Lives;
  readonly reserved: Lives;
  /** The last register that has been copied. Null unless a copy has begun, under the life that `lives` gives. */
  readonly after: string | null;
  /** The floor that it starts to vote with: the highest that any page has shown. Null if it is not upgraded. */
  readonly floor: number | null;
  /** How long leaders of a cluster that this one was recovered from may still act. */
  readonly wait: number;
  /** How many peers have said that they vote since it began to yield. */
  readonly voters: number;
}

type Event =
  | { type: 'loaded'; hasState: boolean; floor?: number }
  /** The list has changed, or what this replica holds. `stale`: it holds what nobody needs. */
  | { type: 'placed'; role: Role | 'stale'; replicas: ReplicaList; floor?: number; wait?: number; mayYield?: boolean }
  | { type: 'merged' }
  | AnswerEvent
  /** That peer has asked how this replica stands, so it is up. */
  | { type: 'greeted'; from: string }
  /** This replica has told a founder that it is still empty. */
  | { type: 'pledged' }
  | { type: 'lookAgain' }
  | { type: 'roundEnded' }
  | { type: 'pauseEnded' }
  | { type: 'saved' }
  | { type: 'storageFailed'; reason: string };

/** About a second and a half, in which a peer that has state can speak up against a bootstrap. */
const ROUNDS_BEFORE_BOOTSTRAP = 3;
/** The peers that have more may have sent different ranges, and only the shortest is complete. */
const lastCopied = ({ views }: CommunicateOutput): string | undefined =>
  (views as readonly Page[]).flatMap(({ entries, more }) => (more ? [entries.at(-1)?.[0] ?? ''] : [])).sort()[0];

function highest(context: Context, { views }: CommunicateOutput, which: 'lives' | 'reserved'): Lives {
  const known = [context, ...(views as readonly Page[])];
  return context.replicas.ids.map((id) => Math.max(...known.map((one) => context.replicas.lifeOf(id, one[which]))));
}

function highestFloor({ floor }: Context, { views }: CommunicateOutput): number | null {
  const floors = [floor, ...(views as readonly Page[]).map((page) => page.floor)].flatMap((one) => one ?? []);
  return floors.length > 0 ? Math.max(...floors) : null;
}

/** A founder has forgotten nothing, so its floor is 0 whatever that of its peers. */
const asFounder = (context: Context, founding: Founding | undefined): Partial<Context> => ({
  founding,
  floor: mayUpgrade(context, founding?.cluster) ? 0 : null,
});

/** Adds or replaces the entry of one id, and keeps the list in the order of the ids. */
const including = <Entry extends { readonly id: string }>(list: readonly Entry[], entry: Entry): Entry[] =>
  [...list.filter(({ id }) => id !== entry.id), entry].sort((a, b) => (a.id < b.id ? -1 : 1));

/** The actors, actions and guards of the replica's statechart. */
export const replicaSetup = setup({
  types: {} as { input: Input; context: Context; events: Event; tags: 'empty' | 'yielding' | 'voting' },
  actors: { survey, timer, communicate: communicateMachine },
  actions: {
    load: ({ context, self }) => afterStep(self, () => context.effects.load()),
    clearCensus: assign({ peers: [], refusals: [] }),
    note: assign(({ context: { peers, refusals }, event }) => {
      const { from: id, verdict, body } = event as AnswerEvent;
      return verdict === 'ok'
        ? { peers: including(peers, { ...(body as SelfReport), id }) }
        : { refusals: including(refusals, { id, reason: body as string }) };
    }),
    askGreeter: ({ event, self }) =>
      event.type === 'greeted' && self.getSnapshot().children.survey?.send({ type: 'repeat', peer: event.from }),
    guardBootstrap: ({ context }) => {
      if (hasVoter(context)) context.effects.refuseBootstrap('a peer already belongs to a cluster');
    },
    // A pledge starts the round afresh, so this answer is later than it: that founder's attempt came to nothing.
    reviewPledge: ({ context, event }) => {
      const { from, verdict, body } = event as AnswerEvent;
      const isIdle = verdict === 'ok' && !(body as SelfReport).founding && !(body as SelfReport).confirming;
      if (isIdle) context.effects.releasePledge(from);
    },
    countRound: assign({ rounds: ({ context }) => context.rounds + 1 }),
    countVoter: assign({ voters: ({ context }) => context.voters + 1 }),
    sayWhoIsAwaited: ({ context }) => {
      const { peers, reason } = awaited(context, context.after !== null);
      if (peers.length > 0) context.effects.report({ type: 'waiting', peers, reason });
    },
    chooseFounders: assign({
      founders: ({ context }) => foundersFor(context, false) ?? foundersFor(context, true) ?? [],
    }),
    // The first founder's incarnation is random and founds at most once, so it can serve as the cluster's id.
    found: assign(({ context }) => {
      const founders = context.founders.map(({ incarnation }) => incarnation);
      return asFounder(context, { cluster: founders[0] ?? '', founders });
    }),
    adoptFounding: assign(({ context }) => asFounder(context, ownFounding(context))),
    adoptFloor: assign({ floor: ({ event }) => (event.type === 'loaded' ? (event.floor ?? null) : null) }),
    adoptList: assign(({ event }) => {
      const { replicas, floor = null, wait = 0 } = event as Extract<Event, { type: 'placed' }>;
      return { replicas, floor, wait, voters: 0, rounds: 0, founding: null, lives: [], reserved: [], after: null };
    }),
    merge: ({ context, self }) => afterStep(self, () => context.effects.merge()),
    resume: ({ context, self }) => afterStep(self, () => context.effects.resume()),
    erase: ({ context, self }) => afterStep(self, () => context.effects.erase()),
    forgetCopy: assign({ lives: [], reserved: [], after: null, floor: null }),
    discardCopy: ({ context }) => context.effects.discardCopy(),
    takeNewLife: assign(({ context }) => {
      const founding = clusterToCopy(context) as Founding;
      const lives = context.replicas.withLife(context.me, nextLife(context, founding.cluster));
      return { founding, lives, reserved: lives };
    }),
    beginCopy: assign({ after: '' }),
    absorb: ({ context }, { views }: CommunicateOutput) => {
      const total = Math.max(...context.peers.map(({ keys = 0 }) => keys));
      for (const page of views as readonly Page[]) context.effects.absorb(page.entries, total);
    },
    notePages: assign(({ context }, output: CommunicateOutput) => ({
      lives: highest(context, output, 'lives'),
      reserved: highest(context, output, 'reserved'),
      floor: highestFloor(context, output),
    })),
    turnPage: assign({ after: (_, output: CommunicateOutput) => lastCopied(output) ?? '' }),
    save: ({ context: { effects, founding, lives, reserved, floor }, self }) =>
      afterStep(self, () => effects.save(founding as Founding, lives, reserved, floor)),
    vote: ({ context, self }) => afterStep(self, () => context.effects.vote()),
    upgrade: ({ context, self }) => afterStep(self, () => context.effects.upgrade()),
    sayWhyHalted: ({ context, event, self }) =>
      afterStep(self, () => context.effects.report({ type: 'halted', reason: (event as { reason: string }).reason })),
    failRefused: ({ context: { refusals, effects }, self }) => {
      const error = new RefusedError(`replica ${quote(refusals[0]?.id ?? '')} refused: ${refusals[0]?.reason}`);
      afterStep(self, () => effects.fail(error));
    },
  },
  guards: {
    hasState: ({ event }) => event.type === 'loaded' && event.hasState,
    isPlacedAs: ({ event }, role: Role | 'stale') => event.type === 'placed' && event.role === role,
    mayYield: ({ event }) => event.type === 'placed' && event.role === 'heir' && event.mayYield === true,
    quorumVotes: ({ context }) => context.voters >= context.replicas.quorum,
    mustWait: ({ context }) => context.wait > 0,
    isFounder: ({ context }) => ownFounding(context) !== undefined,
    canResume: ({ context }) => context.after !== null && clusterToCopy(context)?.cluster === context.founding?.cluster,
    isUpgraded: ({ context }) => context.floor !== null,
    allKnowFloors: ({ context }) => mayUpgrade(context, peerIn(context, context.me)?.founding?.cluster),
    canCopy: ({ context }) => clusterToCopy(context) !== undefined,
    allAreEmpty: ({ context }) => foundersFor(context, false) !== undefined,
    mayBootstrap: ({ context }) =>
      context.rounds + 1 >= ROUNDS_BEFORE_BOOTSTRAP && foundersFor(context, true) !== undefined,
    allAreStillEmpty: ({ context }) => areStillEmpty(context, context.founders),
    someoneVotes: ({ context }) => hasVoter(context),
    isUnheard: ({ context, event }) => event.type === 'greeted' && !peerIn(context, event.from),
    // A quorum agrees that this replica's settings are wrong, so waiting will not help.
    isRefused: ({ context: { refusals, replicas } }) => refusals.length >= replicas.quorum,
    hasMore: (_, output: CommunicateOutput) => lastCopied(output) !== undefined,
  },
});
