import { timerFor } from '@xstate-elect/communicate';
import { VERSION } from './membership';
import { type Context, replicaSetup } from './replica-setup';

const PAGE_TIMEOUT = 10_000;
/** How often a voter that is not upgraded asks its peers, besides when one wakes. */
const UPGRADE_PAUSE = 5000;
/** How much longer callers wait if a member that was to stay has just died. */
const LONGEST_YIELD = 250;

const roundLength = (rounds: number): number => 200 * 2 ** Math.min(rounds, 3);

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
      input: ({ context }: { context: Context }) =>
        timerFor(context.scope, 'roundEnded', roundLength(context.rounds), { roundTrips: 2.5 }),
    },
  ] as const;

/**
 * When a replica may vote: it has its data, it has copied its peers', it has merged those of the list before, or it is
 * a founder of the cluster. It serves registers only under the tag `voting`.
 */
export const replicaMachine = replicaSetup.createMachine({
  id: 'replica',
  context: ({ input }) => ({
    ...input,
    peers: [],
    refusals: [],
    rounds: 0,
    founders: [],
    founding: null,
    lives: [],
    reserved: [],
    after: null,
    floor: null,
    wait: 0,
    voters: 0,
  }),
  on: {
    storageFailed: '.halted',
    placed: [
      { guard: { type: 'isPlacedAs', params: 'voter' }, target: '.voting', actions: 'adoptList' },
      { guard: 'mayYield', target: '.yielding', actions: 'adoptList' },
      { guard: { type: 'isPlacedAs', params: 'heir' }, target: '.merging', actions: 'adoptList' },
      { guard: { type: 'isPlacedAs', params: 'wiped' }, target: '.meeting', actions: 'adoptList' },
      { guard: { type: 'isPlacedAs', params: 'leaver' }, target: '.leaving', actions: 'adoptList' },
      { guard: { type: 'isPlacedAs', params: 'stale' }, target: '.erasing', actions: 'adoptList' },
      { target: '.spare', actions: 'adoptList' },
    ],
  },
  initial: 'loading',
  states: {
    loading: {
      entry: 'load',
      on: { loaded: [{ guard: 'hasState', target: 'voting', actions: 'adoptFloor' }, { target: 'meeting' }] },
    },
    meeting: {
      description: 'I have no state. Ask the others how they stand.',
      tags: 'empty',
      entry: 'clearCensus',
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
        { guard: 'isFounder', target: 'saving', actions: ['discardCopy', 'forgetCopy', 'adoptFounding'] },
        { guard: 'canResume', target: 'copying' },
        { guard: 'canCopy', target: 'reserving', actions: ['discardCopy', 'forgetCopy', 'takeNewLife'] },
        { guard: 'allAreEmpty', target: 'confirming', actions: 'chooseFounders' },
        { guard: 'isRefused', target: 'refused' },
      ],
    },
    confirming: {
      description: 'Ask the founders again whether they are empty.',
      tags: 'empty',
      entry: 'clearCensus',
      invoke: asking(true),
      on: {
        answer: { actions: ['note', 'guardBootstrap'] },
        pledged: 'meeting',
        roundEnded: { target: 'meeting', actions: 'countRound' },
      },
      always: [
        { guard: 'someoneVotes', target: 'meeting' },
        { guard: 'allAreStillEmpty', target: 'saving', actions: ['discardCopy', 'forgetCopy', 'found'] },
      ],
    },
    reserving: {
      description: 'Reserve the number of my new life, so that no later life takes it even if this one is cut short.',
      tags: 'empty',
      invoke: {
        id: 'reserve',
        src: 'communicate',
        input: ({ context: { scope, replicas, founding, lives, me } }) => ({
          scope: { ...scope, among: replicas, timeout: PAGE_TIMEOUT },
          body: { op: 'reserve', version: VERSION, cluster: founding?.cluster, life: replicas.lifeOf(me, lives) },
          need: replicas.overlap,
        }),
        onDone: { target: 'copying', actions: 'beginCopy' },
        onError: 'meeting',
      },
      on: { pledged: 'meeting' },
    },
    copying: {
      description: 'Have my new life recorded, and copy the registers a page at a time.',
      tags: 'empty',
      invoke: {
        id: 'copy',
        src: 'communicate',
        input: ({ context: { scope, replicas, founding, lives, me, after } }) => ({
          scope: { ...scope, among: replicas, timeout: PAGE_TIMEOUT },
          body: { op: 'copy', version: VERSION, cluster: founding?.cluster, life: replicas.lifeOf(me, lives), after },
          need: replicas.overlap,
        }),
        onDone: [
          {
            guard: { type: 'hasMore', params: ({ event }) => event.output },
            target: 'copying',
            reenter: true,
            actions: [
              { type: 'absorb', params: ({ event }) => event.output },
              { type: 'notePages', params: ({ event }) => event.output },
              { type: 'turnPage', params: ({ event }) => event.output },
            ],
          },
          {
            target: 'saving',
            actions: [
              { type: 'absorb', params: ({ event }) => event.output },
              { type: 'notePages', params: ({ event }) => event.output },
            ],
          },
        ],
        // What has been copied is kept, and the copy goes on from there if the same cluster answers again.
        onError: 'meeting',
      },
      on: { pledged: 'meeting' },
    },
    saving: { entry: 'save', on: { saved: 'voting' } },
    voting: {
      tags: 'voting',
      entry: 'vote',
      initial: 'starting',
      states: {
        starting: { always: [{ guard: 'isUpgraded', target: 'upgraded' }, { target: 'asking' }] },
        asking: {
          description: 'Ask whether any replica still runs a version that knows no floors.',
          entry: 'clearCensus',
          invoke: asking(false),
          on: {
            answer: { actions: 'note' },
            lookAgain: { target: 'asking', reenter: true },
            roundEnded: { target: 'pausing', actions: 'countRound' },
          },
          always: { guard: 'allKnowFloors', target: 'upgraded', actions: 'upgrade' },
        },
        pausing: {
          invoke: {
            id: 'pause',
            src: 'timer',
            input: ({ context }) => timerFor(context.scope, 'pauseEnded', UPGRADE_PAUSE, { isBackground: true }),
          },
          on: { pauseEnded: 'asking', lookAgain: 'asking' },
        },
        upgraded: { description: 'Keep a floor, forget idle registers, and let no older replica copy mine.' },
      },
    },
    spare: { description: 'I am not in the list. I copy ahead if I am proposed for the next.' },
    yielding: {
      description: 'I am new, and callers wait only for the members that stay. Serving me now would slow those.',
      tags: 'yielding',
      invoke: {
        id: 'yield',
        src: 'timer',
        input: ({ context }) => timerFor(context.scope, 'pauseEnded', LONGEST_YIELD),
      },
      on: { pauseEnded: 'merging', lookAgain: { actions: 'countVoter' } },
      always: { guard: 'quorumVotes', target: 'merging' },
    },
    merging: {
      description: 'I am in a new list, and vote in the old one no more. Merge what a sealed quorum of that holds.',
      entry: 'merge',
      on: { merged: [{ guard: 'mustWait', target: 'outwaiting' }, { target: 'resuming' }] },
    },
    outwaiting: {
      description: 'The cluster is being recovered. Wait out the leases that only lost replicas knew of.',
      invoke: { id: 'wait', src: 'timer', input: ({ context }) => timerFor(context.scope, 'pauseEnded', context.wait) },
      on: { pauseEnded: 'resuming' },
    },
    resuming: { description: 'Store that I hold the state of the new list.', entry: 'resume' },
    leaving: {
      description: 'I am sealed, and not in the new list. Keep my state until a quorum of that votes.',
      invoke: {
        id: 'successors',
        src: 'communicate',
        input: ({ context: { scope, replicas } }) => ({
          scope: { ...scope, among: replicas },
          body: { op: 'ping' },
          insist: true,
        }),
        onDone: 'erasing',
        onError: {},
      },
    },
    erasing: { entry: 'erase' },
    halted: {
      description: 'A write failed, so no vote could be kept.',
      entry: 'sayWhyHalted',
      on: { storageFailed: {}, placed: {} },
    },
    refused: { entry: 'failRefused' },
  },
});
