import { type AnyActorRef, assign, fromCallback, setup } from 'xstate';
import { timer } from '../attach';
import type { Answer } from '../calls';
import { type CommunicateOutput, communicateMachine, type Scope } from '../communicate';
import { linkAt } from '../directory';
import { quote, RefusedError } from '../errors';
import { quorumOf } from '../options';
import { afterStep } from '../supervisor';
import {
  awaited,
  type Census,
  clusterToCopy,
  foundersFor,
  hasVoter,
  nextLife,
  ownFounding,
  peersToCopy,
} from './census';
import type { Founding, Page, Standing } from './membership';

/** The disk and the registers, which the statechart commands. */
export interface ReplicaHost {
  load(): void;
  absorb(entries: Page['entries']): void;
  releasePledge(peer: number): void;
  discardCopy(): void;
  save(founding: Founding, lives: readonly number[], reserved: readonly number[]): void;
  vote(): void;
  refuseBootstrap(reason: string): void;
}

interface Input {
  readonly scope: Scope;
  /** This replica's index. */
  readonly me: number;
}

interface Context extends Input {
  readonly census: Census;
  /** Why each replica, by index, refused to be asked in this round. */
  readonly refusals: readonly (string | null)[];
  /** How many rounds of asking have run out. */
  readonly rounds: number;
  readonly founders: readonly (string | null)[];
  readonly founding: Founding | null;
  readonly lives: readonly number[];
  readonly reserved: readonly number[];
  /** The last register that has been copied. */
  readonly after: string;
}

type Event =
  | { type: 'loaded'; hasState: boolean }
  | Answer
  | { type: 'greeted'; from: number }
  | { type: 'pledged' }
  | { type: 'lookAgain' }
  | { type: 'roundEnded' }
  | { type: 'saved' }
  | { type: 'storageFailed'; reason: string };

/** About a second and a half, in which a peer that has state can speak up against a bootstrap. */
const ROUNDS_BEFORE_BOOTSTRAP = 3;
const PAGE_TIMEOUT = 10_000;

const roundLength = (rounds: number): number => 200 * 2 ** Math.min(rounds, 3);

const hostOf = (self: AnyActorRef, { processor }: Scope): ReplicaHost =>
  linkAt(self, processor).server as unknown as ReplicaHost;

/** The peers that have more may have sent different ranges, and only the shortest is complete. */
const lastCopied = ({ views }: CommunicateOutput): string | undefined =>
  (views as readonly Page[]).flatMap(({ entries, more }) => (more ? [entries.at(-1)?.[0] ?? ''] : [])).sort()[0];

const joined = (context: Context, { views }: CommunicateOutput, vector: 'lives' | 'reserved'): number[] =>
  context[vector].map((life, replica) =>
    Math.max(life, ...(views as readonly Page[]).map((page) => page[vector][replica] ?? 0)),
  );

/** One round of asking every replica how it stands. It asks one again when that one is heard to be up. */
const survey = fromCallback<{ type: 'repeat'; peer: number }, { scope: Scope; confirming: boolean }>(
  ({ input: { scope, confirming }, self, sendBack, receive }) => {
    const answered: number[] = [];
    const question = { space: scope.space, key: scope.key, body: { op: 'meet', confirming } };
    const call = linkAt(self, scope.processor).calls.open(
      question,
      (event) => {
        if (event.type === 'silence') call.repeat(answered);
        if (event.type !== 'answer') return;
        answered.push(event.from);
        sendBack(event);
      },
      {},
    );
    // Once for each peer: a greeting that always got one back would bounce for ever, and breed on a slow network.
    const greeted = new Set<number>();
    receive(({ peer }) => {
      if (!greeted.has(peer)) call.repeat([...Array(scope.n).keys()].filter((other) => other !== peer));
      greeted.add(peer);
    });
    return call.close;
  },
);

const asking = (confirming: boolean) =>
  [
    {
      id: 'survey',
      src: 'survey',
      input: ({ context }: { context: Context }) => ({ scope: context.scope, confirming }),
    },
    {
      id: 'round',
      src: 'timer',
      input: ({ context }: { context: Context }) => ({
        processor: context.scope.processor,
        type: 'roundEnded',
        delay: roundLength(context.rounds),
      }),
    },
  ] as const;

/** When a replica may vote: it has its data, it has copied its peers', or it is a founder of the cluster. */
export const replicaMachine = setup({
  types: {} as { input: Input; context: Context; events: Event },
  actors: { survey, timer, communicate: communicateMachine },
  actions: {
    load: ({ context, self }) => afterStep(self, () => hostOf(self, context.scope).load()),
    clearCensus: assign({
      census: ({ context }) => context.census.map(() => null),
      refusals: ({ context }) => context.census.map(() => null),
    }),
    note: assign(({ context: { census, refusals }, event }) => {
      const { from, verdict, body } = event as Answer;
      return verdict === 'ok'
        ? { census: census.with(from, body as Standing) }
        : { refusals: refusals.with(from, body as string) };
    }),
    askGreeter: ({ event, self }) =>
      event.type === 'greeted' && self.getSnapshot().children.survey?.send({ type: 'repeat', peer: event.from }),
    guardBootstrap: ({ context, self }) => {
      if (hasVoter(context.census)) hostOf(self, context.scope).refuseBootstrap('a peer already belongs to a cluster');
    },
    // A pledge starts the round afresh, so this answer is later than it: that founder's attempt came to nothing.
    reviewPledge: ({ context, event, self }) => {
      const { from, verdict, body } = event as Answer;
      const isIdle = verdict === 'ok' && !(body as Standing).founding && !(body as Standing).confirming;
      if (isIdle) hostOf(self, context.scope).releasePledge(from);
    },
    countRound: assign({ rounds: ({ context }) => context.rounds + 1 }),
    sayWhoIsAwaited: ({ context: { census, me, scope }, self }) => {
      const link = linkAt(self, scope.processor);
      const { peers, reason } = awaited(census, me);
      if (peers.length === 0) return;
      link.report({ type: 'waiting', peers: peers.map((peer) => link.settings.replicas[peer] as string), reason });
    },
    chooseFounders: assign({
      founders: ({ context: { census, me } }) => foundersFor(census, me, false) ?? foundersFor(census, me, true) ?? [],
    }),
    // The first founder's incarnation is random and founds at most once, so it can serve as the cluster's id.
    found: assign({
      founding: ({ context: { founders, me } }) => ({
        cluster: founders[me] ?? '',
        founders: founders.filter((founder) => founder !== null),
      }),
    }),
    adoptFounding: assign({ founding: ({ context }) => ownFounding(context.census, context.me) ?? null }),
    forgetLives: assign({ lives: [], reserved: [] }),
    discardCopy: ({ context, self }) => hostOf(self, context.scope).discardCopy(),
    takeNewLife: assign(({ context: { census, me } }) => {
      const founding = clusterToCopy(census, me) as Founding;
      const lives = census.map((_, replica) => (replica === me ? nextLife(census, founding.cluster, me) : 0));
      return { founding, lives, reserved: lives, after: '' };
    }),
    absorb: ({ context, self }, { views }: CommunicateOutput) => {
      for (const page of views as readonly Page[]) hostOf(self, context.scope).absorb(page.entries);
    },
    noteLives: assign(({ context }, output: CommunicateOutput) => ({
      lives: joined(context, output, 'lives'),
      reserved: joined(context, output, 'reserved'),
    })),
    turnPage: assign({ after: (_, output: CommunicateOutput) => lastCopied(output) ?? '' }),
    save: ({ context, self }) =>
      afterStep(self, () =>
        hostOf(self, context.scope).save(context.founding as Founding, context.lives, context.reserved),
      ),
    vote: ({ context, self }) => afterStep(self, () => hostOf(self, context.scope).vote()),
    sayWhyHalted: ({ context, event, self }) =>
      linkAt(self, context.scope.processor).report({
        type: 'halted',
        reason: event.type === 'storageFailed' ? event.reason : '',
      }),
    failRefused: ({ context: { refusals, scope }, self }) => {
      const link = linkAt(self, scope.processor);
      const peer = refusals.findIndex((reason) => reason !== null);
      const error = new RefusedError(`replica ${quote(link.settings.replicas[peer] ?? '')} refused: ${refusals[peer]}`);
      afterStep(self, () => link.fail(error));
    },
  },
  guards: {
    hasState: ({ event }) => event.type === 'loaded' && event.hasState,
    isFounder: ({ context }) => ownFounding(context.census, context.me) !== undefined,
    canCopy: ({ context }) => clusterToCopy(context.census, context.me) !== undefined,
    allAreEmpty: ({ context }) => foundersFor(context.census, context.me, false) !== undefined,
    mayBootstrap: ({ context }) =>
      context.rounds + 1 >= ROUNDS_BEFORE_BOOTSTRAP && foundersFor(context.census, context.me, true) !== undefined,
    // Asked twice and the same both times: so there was one instant at which all of them were empty.
    allAreStillEmpty: ({ context: { census, founders } }) =>
      founders.every(
        (founder, peer) =>
          founder === null ||
          (census[peer]?.incarnation === founder && (census[peer].bootstrap || !founders.includes(null))),
      ),
    someoneVotes: ({ context }) => hasVoter(context.census),
    isUnheard: ({ context, event }) => event.type === 'greeted' && !context.census[event.from],
    // A quorum agrees that this replica's settings are wrong, so waiting will not help.
    isRefused: ({ context: { refusals } }) =>
      refusals.filter((reason) => reason !== null).length >= quorumOf(refusals.length),
    hasMore: (_, output: CommunicateOutput) => lastCopied(output) !== undefined,
  },
}).createMachine({
  id: 'replica',
  context: ({ input }) => {
    const nobody = Array.from({ length: input.scope.n }, () => null);
    return {
      ...input,
      census: nobody,
      refusals: nobody,
      rounds: 0,
      founders: [],
      founding: null,
      lives: [],
      reserved: [],
      after: '',
    };
  },
  on: { storageFailed: '.halted' },
  initial: 'loading',
  states: {
    loading: { entry: 'load', on: { loaded: [{ guard: 'hasState', target: 'voting' }, { target: 'meeting' }] } },
    meeting: {
      description: 'I have no state. Ask the others how they stand.',
      entry: ['clearCensus', 'forgetLives'],
      invoke: asking(false),
      on: {
        answer: { actions: ['note', 'guardBootstrap', 'reviewPledge'] },
        greeted: { guard: 'isUnheard', actions: 'askGreeter' },
        // What I heard before I told a founder that I am empty must not move me now.
        pledged: { target: 'meeting', reenter: true },
        lookAgain: { target: 'meeting', reenter: true },
        roundEnded: [
          { guard: 'mayBootstrap', target: 'confirming', actions: 'chooseFounders' },
          { target: 'meeting', reenter: true, actions: ['sayWhoIsAwaited', 'countRound'] },
        ],
      },
      always: [
        { guard: 'isFounder', target: 'saving', actions: 'adoptFounding' },
        { guard: 'canCopy', target: 'reserving', actions: 'takeNewLife' },
        { guard: 'allAreEmpty', target: 'confirming', actions: 'chooseFounders' },
        { guard: 'isRefused', target: 'refused' },
      ],
    },
    confirming: {
      description: 'Ask the founders again whether they are empty.',
      entry: 'clearCensus',
      invoke: asking(true),
      on: {
        answer: { actions: ['note', 'guardBootstrap'] },
        pledged: 'meeting',
        roundEnded: { target: 'meeting', actions: 'countRound' },
      },
      always: [
        { guard: 'someoneVotes', target: 'meeting' },
        { guard: 'allAreStillEmpty', target: 'saving', actions: 'found' },
      ],
    },
    reserving: {
      description: 'Reserve the number of my new life, so that no later life takes it even if this one is cut short.',
      invoke: {
        id: 'reserve',
        src: 'communicate',
        input: ({ context: { scope, founding, lives, me } }) => ({
          scope: { ...scope, timeout: PAGE_TIMEOUT },
          body: { op: 'reserve', cluster: founding?.cluster, life: lives[me] },
          need: peersToCopy(scope.n),
        }),
        onDone: 'copying',
        onError: 'meeting',
      },
      on: { pledged: 'meeting' },
    },
    copying: {
      description: 'Have my new life recorded, and copy the registers a page at a time.',
      invoke: {
        id: 'copy',
        src: 'communicate',
        input: ({ context: { scope, founding, lives, me, after } }) => ({
          scope: { ...scope, timeout: PAGE_TIMEOUT },
          body: { op: 'copy', cluster: founding?.cluster, life: lives[me], after },
          need: peersToCopy(scope.n),
        }),
        onDone: [
          {
            guard: { type: 'hasMore', params: ({ event }) => event.output },
            target: 'copying',
            reenter: true,
            actions: [
              { type: 'absorb', params: ({ event }) => event.output },
              { type: 'noteLives', params: ({ event }) => event.output },
              { type: 'turnPage', params: ({ event }) => event.output },
            ],
          },
          {
            target: 'saving',
            actions: [
              { type: 'absorb', params: ({ event }) => event.output },
              { type: 'noteLives', params: ({ event }) => event.output },
            ],
          },
        ],
        onError: { target: 'meeting', actions: 'discardCopy' },
      },
      on: { pledged: { target: 'meeting', actions: 'discardCopy' } },
    },
    saving: { entry: 'save', on: { saved: 'voting' } },
    voting: { entry: 'vote' },
    halted: {
      description: 'A write failed, so no promise can be kept.',
      entry: 'sayWhyHalted',
      on: { storageFailed: {} },
    },
    refused: { entry: 'failRefused' },
  },
});
