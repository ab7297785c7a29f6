import { afterStep, errorIn } from '@xstate-elect/xstate-adapter';
import { type AnyActorRef, assign, setup } from 'xstate';
import type { AnswerEvent, Call, CallEvent, Question, SilenceEvent } from './caller';
import { callerOf, findCaller } from './directory';
import { NoQuorumError, quote, RefusedError } from './errors';
import { extend } from './extend';
import type { Answer } from './replica-list';
import type { Scope } from './scope';
import { elapsed, type Stamp } from './system';

export interface CommunicateInput {
  readonly scope: Scope;
  readonly body: object;
  /** How many votes it takes. A quorum by default. */
  readonly need?: number | 'all';
  /** Keep asking replicas that say no. */
  readonly insist?: boolean;
  /** The answers go out of date, so old ones do not count, and a call that lasts keeps asking for new ones. */
  readonly perishable?: boolean;
}

export interface CommunicateOutput {
  /** One body for each vote. */
  readonly views: readonly unknown[];
  /** When the question first left. */
  readonly sentAt: Stamp;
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

/** What the replicas said, if this is the error event of a call that they declined. */
export function declinedIn(event: object): readonly unknown[] | undefined {
  const error = errorIn(event);
  return error instanceof Declined ? error.bodies : undefined;
}

type Heard = Answer & { readonly at: Stamp };

export interface Context extends CommunicateInput {
  /** The answer that counts of each replica that has given one. */
  readonly heard: readonly Heard[];
}

/** A refusal is an error of the user's, so the silent replicas get longer to outvote it than they get for a no. */
const PAUSES_BEFORE_REFUSAL = 4;
/** How long a perishable answer counts. A short time would starve a call whose replicas are merely behind. */
const ANSWER_LIFETIME = 5000;

/**
 * Whether to ask for perishable answers anew. Waiting until they have expired could leave a quorum's answers never
 * fresh together. Asking at every pause could swamp the replicas that an outage has left.
 */
const isTimeToRefresh = (pauses: number): boolean => pauses >= 15 && pauses % 5 === 0;

function heardWith({ heard, perishable }: Context, event: AnswerEvent): readonly Heard[] {
  const { from, verdict, body, cluster, epoch, lives, at, replicas } = event;
  // Only a vote replaces a vote: a no may be an older reply that the vote has overtaken.
  const isFresh = (old: Heard): boolean =>
    !(old.from === from && verdict === 'ok') && elapsed(old.at, at) <= ANSWER_LIFETIME;
  return replicas.hear(perishable ? heard.filter(isFresh) : heard, { from, verdict, body, cluster, epoch, lives, at });
}

const saying = (heard: readonly Heard[], verdict: Heard['verdict']): Heard[] =>
  heard.filter((one) => one.verdict === verdict);

const senders = (heard: readonly Heard[]): string[] => heard.map((one) => one.from);

const calls = new WeakMap<AnyActorRef, Call>();

const questionOf = ({ space, key, envelope }: Scope, body: object): Question => ({
  space,
  key,
  body: envelope ? extend(envelope, body) : body,
});

/** Sends to every replica once, and waits for nothing. */
export const tell = (self: AnyActorRef, scope: Scope, body: object): void =>
  afterStep(self, () => findCaller(scope, self)?.calls.tell(questionOf(scope, body)));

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
        const call = callerOf(scope, self).calls.open(questionOf(scope, body), listen, scope);
        calls.set(self, call);
        self.subscribe({ complete: call.close, error: call.close });
      }),
    askAgain: ({ context: { heard, perishable }, event, self }) => {
      const isRefresh = perishable && isTimeToRefresh((event as SilenceEvent).pauses);
      afterStep(self, () => calls.get(self)?.repeat(isRefresh ? [] : senders(saying(heard, 'ok'))));
    },
    count: assign({ heard: ({ context, event }) => heardWith(context, event as AnswerEvent) }),
    throwDeclined: ({ context: { heard } }) => {
      const finals = saying(heard, 'final');
      const noes = finals.length > 0 ? finals : saying(heard, 'declined');
      const [refusal] = saying(heard, 'refused');
      if (noes.length > 0 || !refusal) throw new Declined(noes.map((one) => one.body));
      throw new RefusedError(`replica ${quote(refusal.from)} refused: ${refusal.body}`);
    },
    throwNoQuorum: ({ context: { heard }, event }) => {
      const { replicas, reasons } = event as SilenceEvent;
      throw new NoQuorumError(replicas.without(senders(heard)), reasons);
    },
    throwCause: ({ event }) => {
      throw errorIn(event);
    },
  },
  guards: {
    completesQuorum: ({ context, event }) =>
      event.type === 'answer' && event.replicas.tally(heardWith(context, event), context.need) === 'won',
    isOutvoted: ({ context: { heard, need, insist }, event }) =>
      event.type === 'answer' && !insist && event.replicas.tally(heard, need) === 'lost',
    isStalled: ({ context: { heard, need, insist }, event }) =>
      event.type === 'silence' &&
      !insist &&
      event.replicas.tally(heard, need) === 'split' &&
      (saying(heard, 'declined').length > 0 || event.overdue || event.pauses >= PAUSES_BEFORE_REFUSAL),
    isOverdue: ({ event }) => event.type === 'silence' && event.overdue,
  },
}).createMachine({
  id: 'communicate',
  context: ({ input }) => extend(input, { heard: [] }),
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
        const answer = event as AnswerEvent;
        const views = answer.replicas.votes(heardWith(context, answer)).map((one) => one.body);
        return { views, sentAt: answer.sentAt, at: answer.at };
      },
    },
    declined: { entry: 'throwDeclined' },
    unanswered: { description: 'The outcome is unknown.', entry: 'throwNoQuorum' },
    aborted: { entry: 'throwCause' },
  },
  output: ({ event }) => event.output as CommunicateOutput,
});
