import {
  type CommunicateOutput,
  communicateMachine,
  declinedIn,
  ownEvent,
  RefusedError,
  type Scope,
  type Stamp,
  timer,
} from '@xstate-elect/communicate';
import { type Drawn, drawName, hasFreeName, nameIn, nameKey, namesIn } from '@xstate-elect/renaming';
import { errorIn, parentOf } from '@xstate-elect/xstate-adapter';
import { assign, enqueueActions, setup } from 'xstate';
import { type Leader, leaderOf } from './leader';
import { type ListChanged, type NewsEvent, type NewsInput, news } from './news';
import type { Survey } from './registers/leased-name-space';
import type { View } from './registers/messages';
import { backoff, crowdJitter, LONGEST_WAIT, TURN } from './timing';

export interface FollowInput {
  /** Its key is the user's key, or the pool. */
  readonly scope: Scope;
  /** Given for a pool. */
  readonly size?: number | null;
  /** The lease that it would stand with. Null if it only watches. */
  readonly lease: number | null;
  readonly setbacks: number;
  /** The last term that is known to have no leader any more. */
  readonly over?: number;
  readonly at: Stamp;
}

/** A term that a follower may stand for. */
export interface Vacancy {
  /** The key of its register. */
  readonly key: string;
  readonly term: number;
  /** The last term of that register that is known to have been released, or 0. */
  readonly released: number;
  /** Nobody has looked whether it is vacant. */
  readonly isUntried?: boolean;
  /** How many candidacies in a row have come to nothing. */
  readonly setbacks: number;
  readonly at: Stamp;
}

export interface Context extends FollowInput, Vacancy {
  readonly over: number;
  readonly leader: Leader | null;
  readonly isResting?: boolean;
  /** The names of the pool that had a live grant at the last scan. */
  readonly contended: readonly number[];
  readonly lookedAt: number;
  readonly hasWaited: boolean;
  /** How long to wait next, and up to how much longer at random. */
  readonly delay: number;
  readonly jitter: number;
}

/** Who leads, as far as the follower knows. */
export interface Sighted {
  readonly type: 'sighted';
  readonly leader: Leader | null;
  /** Nobody holds the key, but its last term has asked for a rest. */
  readonly isResting: boolean;
}

type Event = NewsEvent | ListChanged | Drawn | { type: 'waited' | 'unanswered'; at: Stamp };

export const isPool = ({ size }: FollowInput): boolean => Boolean(size);

export const wantsOf = (context: Context): NewsInput['wants'] =>
  isPool(context) ? 'name' : context.lease === null ? 'news' : 'turn';

const NOBODY = { leader: null, isResting: false };

const poolOf = ({ size, contended }: Context) => ({ size: size ?? 0, contended });

/** What the replicas that have a live grant say. */
function readGrants({ leader, over, lease, setbacks }: Context, views: readonly View[]): Partial<Context> {
  const [newest] = views.filter(({ holder, token }) => holder && token > over).sort((a, b) => b.token - a.token);
  // A replica that has restarted knows the grant, but not who holds it.
  const stays = leader && views.some(({ token }) => token === leader.token) && leader.token >= (newest?.token ?? 0);
  return {
    leader: stays ? leader : newest?.holder ? leaderOf(newest.holder, newest.token) : null,
    isResting: views.every(({ token }) => token === 0),
    setbacks: newest ? 0 : setbacks,
    delay: Math.min(LONGEST_WAIT, ...views.map(({ remaining }) => remaining + 1)),
    jitter: crowdJitter(views, lease) + (newest ? 0 : backoff(setbacks, lease)),
  };
}

function isNewRelease(context: Context, { term }: NewsEvent): boolean {
  // Each name of a pool has terms of its own, so they cannot be compared.
  return isPool(context) || (term > context.over && term >= (context.leader?.token ?? 0));
}

/** The actors, actions and guards that the follower's statechart names. */
export const followSetup = setup({
  types: {} as { input: FollowInput; context: Context; events: Event; output: Vacancy },
  actors: { communicate: communicateMachine, news, timer },
  actions: {
    noteTime: assign(({ event }) => {
      const { at } = event as { at: Stamp };
      return { at, lookedAt: at.mono, hasWaited: true };
    }),
    noteSurveys: assign(({ context: { lease } }, { views }: CommunicateOutput) => {
      const surveys = views as readonly Survey[];
      const ends = surveys.filter(({ remaining }) => remaining > 0).map(({ remaining }) => remaining + 1);
      const contended = namesIn(
        surveys.map((survey) => survey.contended),
        [],
      );
      return { contended, delay: Math.min(LONGEST_WAIT, ...ends), jitter: crowdJitter(surveys, lease) };
    }),
    forgetSetbacks: assign({ setbacks: 0 }),
    draw: ({ context, self }) => drawName(self, context.scope, poolOf(context)),
    // A release that it has heard of may be another name's, and passing that on could end this name's live term.
    noteName: assign({ key: ({ context, event }) => nameKey(context.scope.key, (event as Drawn).name), released: 0 }),
    backOff: assign(({ context: { setbacks, lease } }) => ({
      setbacks: setbacks + 1,
      delay: 0,
      jitter: backoff(setbacks + 1, lease),
    })),
    noteNoGrant: assign(({ context: { lease, setbacks } }, { views, at }: CommunicateOutput) => ({
      ...NOBODY,
      term: Math.max(...(views as View[]).map(({ term }) => term)) + 1,
      at,
      delay: lease === null ? LONGEST_WAIT : 0,
      jitter: backoff(setbacks, lease),
    })),
    noteGrants: assign(({ context, event }) => readGrants(context, declinedIn(event) as View[])),
    noteSilence: assign({
      ...NOBODY,
      delay: ({ event }) => (errorIn(event) instanceof RefusedError ? LONGEST_WAIT : 0),
      jitter: 0,
    }),
    forgetLeader: assign(NOBODY),
    noteLeader: assign(({ context: { lookedAt }, event }) => {
      const { holder, term, lease, at } = event as Extract<NewsEvent, { type: 'led' }>;
      const delay = Math.min(lease, lookedAt + LONGEST_WAIT - at.mono);
      return {
        leader: leaderOf(holder, term),
        isResting: false,
        over: term - 1,
        setbacks: 0,
        delay,
        jitter: Math.min(lease / 10, TURN),
      };
    }),
    noteRelease: assign(({ context, event }) => {
      const { key, term, rank, at } = event as NewsEvent;
      const untilNextLook = isPool(context) ? LONGEST_WAIT : context.lookedAt + LONGEST_WAIT - at.mono;
      const delay = Math.min(context.lease === null ? LONGEST_WAIT : rank * TURN, untilNextLook);
      return { ...NOBODY, key, over: term, released: term, term: term + 1, at, delay, jitter: 0 };
    }),
    tellParent: enqueueActions(({ context, enqueue, self }) => {
      const parent = parentOf(self);
      if (parent && !isPool(context))
        enqueue.sendTo(
          parent,
          ownEvent<Sighted>({ type: 'sighted', leader: context.leader, isResting: context.isResting ?? false }),
        );
    }),
  },
  guards: {
    isPool: ({ context }) => isPool(context),
    mustBackOff: ({ context }) => context.jitter > 0,
    hasFreeName: ({ context }) => hasFreeName(poolOf(context)),
    mayStand: ({ context }) =>
      context.lease !== null &&
      (isPool(context) || context.hasWaited || backoff(context.setbacks, context.lease) === 0),
    isGranted: ({ event }) => declinedIn(event) !== undefined,
    isRefused: ({ context, event }) => context.lease !== null && errorIn(event) instanceof RefusedError,
    isNewLeader: ({ context, event }) => (event as NewsEvent).term > (context.leader?.token ?? context.over),
    isNewRelease: ({ context, event }) => isNewRelease(context, event as NewsEvent),
    isMyTurn: ({ context, event }) => {
      const release = event as NewsEvent;
      const isWithin = !context.size || nameIn(release.key) < context.size;
      return context.lease !== null && release.rank === 0 && isWithin && isNewRelease(context, release);
    },
  },
});
