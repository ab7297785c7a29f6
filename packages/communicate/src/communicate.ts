import { type AnyActorRef, assign, setup } from 'xstate';
import type { Answer, Call, CallEvent, Question, Timing } from './calls';
import { findLink, linkAt } from './directory';
import { NoQuorumError, quote, RefusedError } from './errors';
import { extend } from './extend';
import type { Protocol } from './messages';
import { quorumOf } from './options';
import { afterStep } from './supervisor';
import { elapsed, type Stamp } from './system';

/** Who is calling and about what. A procedure hands it down to every call that it makes. */
export interface Scope extends Timing {
  /** The processor's address. */
  readonly processor: string;
  /** How many replicas there are. */
  readonly n: number;
  readonly protocol: Protocol;
  /** This participant. A ticket never runs twice. */
  readonly ticket: string;
  readonly space: string;
  readonly key: string;
  /** Fields that every request of this scope carries. */
  readonly envelope?: object;
}

export interface CommunicateInput {
  readonly scope: Scope;
  readonly body: object;
  /** How many votes it takes. A quorum by default. */
  readonly need?: number;
  /** Keep asking replicas that say no. */
  readonly insist?: boolean;
  /** The answers go out of date, so old ones do not count, and a call that lasts keeps asking for new ones. */
  readonly perishable?: boolean;
}

export interface CommunicateOutput {
  /** One body for each vote. */
  readonly views: readonly unknown[];
  /** When the last vote came. */
  readonly at: Stamp;
}

/** Thrown when replicas say no. It rises through the procedures to the one that knows what that means. */
export class Declined {
  readonly bodies: readonly unknown[];
  constructor(bodies: readonly unknown[]) {
    this.bodies = bodies;
  }
}

export const errorIn = (event: object): unknown => (event as { error?: unknown }).error;

/** What the replicas said, if this is the error event of a call that they declined. */
export function declinedIn(event: object): readonly unknown[] | undefined {
  const error = errorIn(event);
  return error instanceof Declined ? error.bodies : undefined;
}

type Heard = Omit<Answer, 'type'>;

export interface Context extends CommunicateInput {
  readonly need: number;
  /** The latest answer of each replica, in the order of their indexes. */
  readonly heard: readonly Heard[];
}

/** A refusal is an error of the user's, so the silent replicas get longer to outvote it than they get for a no. */
const PAUSES_BEFORE_REFUSAL = 4;
/** How long a perishable answer is kept. A short time would starve a call whose replicas are merely behind. */
const SHELF_LIFE = 5000;

/**
 * Whether to ask for perishable answers anew. If that waited until they were gone, they could be gone by turns for
 * ever. If it were done at every pause, it could swamp the replicas that an outage has left.
 */
const isTimeToRefresh = (pauses: number): boolean => pauses >= 15 && pauses % 5 === 0;

const lifeOf = (replica: number, { lives }: Heard): number => lives?.[replica] ?? 0;

/** A replica counts once. Its answer is void once any other shows that it has lost its state since. */
function hear(heard: readonly Heard[], { from, verdict, body, cluster, lives, at }: Answer): readonly Heard[] {
  const answer = { from, verdict, body, cluster, lives, at };
  if (
    heard.some(
      (old) =>
        old.from === from &&
        old.verdict === 'ok' &&
        old.cluster === cluster &&
        lifeOf(from, old) >= lifeOf(from, answer),
    )
  )
    return heard;
  const all = [...heard.filter((old) => old.from !== from), answer].sort((a, b) => a.from - b.from);
  if (!all.some((one) => one.lives)) return all;
  const isStale = (one: Heard): boolean =>
    all.some((other) => other.cluster === one.cluster && lifeOf(one.from, other) > lifeOf(one.from, one));
  return all.filter((one) => !isStale(one));
}

function heardWith({ heard, perishable }: Context, answer: Answer): readonly Heard[] {
  if (!perishable) return hear(heard, answer);
  // Only a vote renews a vote: a no may be an older reply that it has overtaken.
  const isRenewed = ({ from }: Heard): boolean => from === answer.from && answer.verdict === 'ok';
  const kept = heard.filter((one) => !isRenewed(one) && elapsed(one.at, answer.at) <= SHELF_LIFE);
  return hear(kept, answer);
}

/** The votes once this answer is heard. They add up only within one cluster. */
const votesWith = (context: Context, answer: Answer): Heard[] =>
  heardWith(context, answer).filter((one) => one.verdict === 'ok' && one.cluster === answer.cluster);

const objections = (heard: readonly Heard[]): Heard[] => heard.filter((one) => one.verdict !== 'ok');

const isRefusal = (one: Heard): boolean => one.verdict === 'refused';

const calls = new WeakMap<AnyActorRef, Call>();

const questionOf = ({ space, key, envelope }: Scope, body: object): Question => ({
  space,
  key,
  body: envelope ? extend(envelope, body) : body,
});

/** Sends to every replica once, and waits for nothing. */
export const tell = (self: AnyActorRef, scope: Scope, body: object): void =>
  afterStep(self, () => findLink(self, scope.processor)?.calls.tell(questionOf(scope, body)));

/** The paper's `communicate`: ask every replica, and go on when a quorum has answered. */
export const communicateMachine = setup({
  types: {} as { input: CommunicateInput; context: Context; events: CallEvent; output: CommunicateOutput },
  actions: {
    // An action, not an invoked actor: a restored snapshot must stay silent, or its ticket would run twice.
    ask: ({ context: { scope, body }, self }) =>
      afterStep(self, () => {
        const listen = (event: CallEvent): void => {
          if (self.getSnapshot().status === 'active') self.send(event);
        };
        const call = linkAt(self, scope.processor).calls.open(questionOf(scope, body), listen, scope);
        calls.set(self, call);
        self.subscribe({ complete: call.close, error: call.close });
      }),
    askAgain: ({ context: { heard, perishable }, event, self }) => {
      const isRefresh = perishable && event.type === 'silence' && isTimeToRefresh(event.pauses);
      const settled = isRefresh ? [] : heard.filter((one) => one.verdict === 'ok');
      afterStep(self, () => calls.get(self)?.repeat(settled.map((one) => one.from)));
    },
    count: assign({ heard: ({ context, event }) => heardWith(context, event as Answer) }),
    throwDeclined: ({ context: { heard, scope }, self }) => {
      const finals = heard.filter((one) => one.verdict === 'final');
      const noes = finals.length > 0 ? finals : heard.filter((one) => one.verdict === 'declined');
      const refusal = heard.find(isRefusal);
      if (noes.length > 0 || !refusal) throw new Declined(noes.map((one) => one.body));
      const replica = linkAt(self, scope.processor).settings.replicas[refusal.from] as string;
      throw new RefusedError(`replica ${quote(replica)} refused: ${refusal.body}`);
    },
    throwNoQuorum: ({ context: { heard, scope }, self }) => {
      const { replicas } = linkAt(self, scope.processor).settings;
      throw new NoQuorumError(replicas.filter((_, index) => !heard.some((one) => one.from === index)));
    },
    throwCause: ({ event }) => {
      throw event.type === 'aborted' ? event.error : event;
    },
  },
  guards: {
    completesQuorum: ({ context, event }) => votesWith(context, event as Answer).length >= context.need,
    isOutvoted: ({ context: { heard, scope, need, insist } }) =>
      !insist && (heard.some((one) => one.verdict === 'final') || objections(heard).length > scope.n - need),
    // Enough replicas have spoken, some against, and those who could tip it stay silent.
    isStalled: ({ context: { heard, need, insist }, event }) =>
      event.type === 'silence' &&
      !insist &&
      heard.length >= need &&
      objections(heard).some((one) => !isRefusal(one) || event.overdue || event.pauses >= PAUSES_BEFORE_REFUSAL),
    isOverdue: ({ event }) => event.type === 'silence' && event.overdue,
  },
}).createMachine({
  id: 'communicate',
  context: ({ input }) => extend(input, { need: input.need ?? quorumOf(input.scope.n), heard: [] }),
  initial: 'asking',
  states: {
    asking: {
      description: 'Ask every replica, and the silent ones again.',
      entry: 'ask',
      on: {
        answer: [{ guard: 'completesQuorum', target: 'answered' }, { actions: 'count' }],
        silence: [
          { guard: 'isStalled', target: 'declined' },
          { guard: 'isOverdue', target: 'unanswered' },
          { actions: 'askAgain' },
        ],
        aborted: 'aborted',
      },
      always: { guard: 'isOutvoted', target: 'declined' },
    },
    answered: {
      type: 'final',
      output: ({ context, event }): CommunicateOutput => {
        const answer = event as Answer;
        return { views: votesWith(context, answer).map((one) => one.body), at: answer.at };
      },
    },
    declined: { entry: 'throwDeclined' },
    unanswered: { description: 'The outcome is unknown.', entry: 'throwNoQuorum' },
    aborted: { entry: 'throwCause' },
  },
  output: ({ event }) => event.output as CommunicateOutput,
});
