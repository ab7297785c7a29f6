import {
  BATCH,
  type Batch,
  type Caller,
  describeSetup,
  explainMismatch,
  extend,
  type Question,
  quote,
  RELAY,
  type Reply,
  type Request,
  type Space,
  type Stamp,
  stamp,
} from '@xstate-elect/communicate';
import { Chores } from './chores';
import { ClusterAnswers } from './cluster-answers';
import { type ClusterRequest, knowsFloors } from './membership';
import type { ReplicaOwner } from './owner';
import { Publisher } from './publisher';
import { registerName } from './registers';
import { Relay } from './relay';
import { Seat } from './seat';
import { accessOf, answerAtOnce, type Outcome, serve } from './serve';
import { Store } from './store';
import { Sweeper } from './sweeper';

/** Callers past this many are not woken when the replica begins to vote. They find out on their next resend. */
const MOST_ASKERS = 10_000;

const LEFT_BEHIND =
  "the cluster's replica list has changed, which this processor cannot follow: upgrade it, and use a transport that follows the list";

/** Answers requests, as far as the replica's seat allows. */
export class ReplicaServer {
  readonly seat: Seat;
  readonly #owner: ReplicaOwner;
  readonly #caller: Caller;
  readonly #store: Store;
  readonly #publisher: Publisher;
  readonly #relay: Relay;
  readonly #answers: ClusterAnswers;
  readonly #sweeper: Sweeper;
  readonly #askers = new Set<string>();
  #setup: { readonly replicas?: Caller['replicas']; readonly text: string } = { text: '' };

  constructor(owner: ReplicaOwner) {
    const { caller } = owner;
    this.#owner = owner;
    this.#caller = caller;
    this.#store = new Store(caller, owner.spaces);
    this.#publisher = new Publisher(caller.clock, owner.send);
    this.#relay = new Relay(caller, owner.send);
    const { registers, journal } = this.#store;
    const chores = new Chores(caller.clock, journal, owner.fail);
    this.#sweeper = new Sweeper(caller.clock, chores, registers, this.#publisher.subscriptions, owner.forgetAfter);
    this.seat = new Seat(owner, this.#store, chores, {
      voting: () => this.#wakeAskers(),
      upgraded: () => this.#sweeper.wake(),
      // They would otherwise learn of the list only when they next ask, and by then all that they know may be gone.
      sealed: () => caller.lists.tell(this.#relay.heard),
    });
    this.#answers = new ClusterAnswers(owner, this.#store, this.seat);
  }

  /** How many registers it holds. */
  get size(): number {
    return this.#store.registers.size;
  }

  /** For metrics. */
  get registers(): Readonly<Pick<Store['registers'], 'totals' | 'within'>> {
    return this.#store.registers;
  }

  /** A peer has begun to vote. */
  wake(): void {
    if ((['empty', 'yielding', 'voting'] as const).some((tag) => this.seat.is(tag)))
      this.seat.chart?.send({ type: 'lookAgain' });
  }

  close(): void {
    this.seat.close();
    this.#publisher.close();
    this.#store.journal.close();
  }

  serve(from: string, request: Request): void {
    const space = this.#owner.spaces.get(request.space);
    this.#relay.noteHeard(from);
    if (this.seat.role === undefined) this.#wakeLater(from);
    else if (!this.#admits(from, request)) return;
    else if (request.space === RELAY) {
      const { cluster } = this.seat;
      if (cluster !== undefined && request.cluster === cluster) this.#relay.pass(cluster, request);
    } else if (!space?.isRequest(request.body)) this.#drop(from, 'malformed request');
    else if (request.space === 'cluster') this.#serveCluster(from, request, request.body as ClusterRequest);
    else if (!this.seat.isVoting) this.#wakeLater(from);
    else {
      const answer = answerAtOnce(request, this.seat.cluster);
      if (answer) this.#reply(from, request, answer);
      else if (request.space === BATCH) this.#serveBatch(from, request);
      else this.#serveRegister(from, request, space);
    }
  }

  get #floor(): number | undefined {
    return this.#store.registers.floor;
  }

  /** Whether the caller has this replica's settings and its list. If not, it is refused, or is sent the list. */
  #admits(from: string, request: Request): boolean {
    const { protocol, replicas, lists } = this.#caller;
    const { setup, epoch = 0, cluster, space, body } = request;
    if (this.#setup.replicas !== replicas) this.#setup = { replicas, text: describeSetup(protocol, replicas.ids) };
    const ours = this.#setup.text;
    const isListed = replicas.ids.length > 0;
    if (setup !== ours && !setup.startsWith(describeSetup(protocol, []))) {
      return this.#refuse(from, request, explainMismatch(ours, setup));
    }
    if (space === 'cluster' && (body as ClusterRequest | null)?.op === 'introduce') return true;
    if (request.epoch === undefined && replicas.epoch > 0) return this.#refuse(from, request, LEFT_BEHIND);
    if (!isListed || epoch !== replicas.epoch || (epoch > 0 && cluster !== lists.adopted?.cluster)) {
      if (request.epoch !== undefined) lists.tell([from]);
      return false;
    }
    return setup === ours || this.#refuse(from, request, explainMismatch(ours, setup));
  }

  #serveCluster(from: string, request: Request, body: ClusterRequest): void {
    const { op } = body;
    // A replica of release 1 would ignore the floors in a copy, and so hold elections again that are forgotten here.
    const isOutdated = (op === 'meet' || op === 'reserve' || op === 'copy') && !knowsFloors(body);
    if (isOutdated && this.#caller.replicas.has(from) && this.#floor !== undefined) {
      const reason = `replica ${quote(from)} runs an older version than the cluster has been upgraded to: upgrade it`;
      this.#refuse(from, request, reason);
      return;
    }
    const isAboutItself = op === 'meet' || op === 'introduce';
    const atOnce = !isAboutItself && this.seat.isVoting ? answerAtOnce(request, this.seat.cluster) : undefined;
    const answer = atOnce ?? this.#answers.answer(from, request.call, body);
    if (!answer) {
      if (!this.seat.isVoting) this.#wakeLater(from);
    } else if (atOnce || isAboutItself || op === 'prepare') this.#reply(from, request, answer);
    else this.#replyOnceDurable(undefined, from, request, answer);
  }

  #wakeLater(asker: string): void {
    if (this.#askers.size < MOST_ASKERS) this.#askers.add(asker);
  }

  #wakeAskers(): void {
    const askers = [...new Set([...this.#askers, ...this.#caller.replicas.ids])];
    this.#askers.clear();
    this.#sweeper.wake();
    this.#owner.send(askers, { type: 'awake' });
  }

  #drop(from: string, reason: string): void {
    this.#owner.report({ type: 'message.dropped', from, reason });
  }

  #refuse(from: string, request: Request, reason: string): false {
    this.#drop(from, `refused: ${reason}`);
    this.#reply(from, request, { verdict: 'refused', body: reason });
    return false;
  }

  #serveRegister(from: string, request: Request, space: Space): void {
    if (space.needsUpgrade && this.#floor === undefined) {
      const body = 'it stores no machines until every replica has been seen to run this version or a later one';
      this.#reply(from, request, { verdict: 'refused', body });
      return;
    }
    const name = registerName(request.space, request.key);
    const outcome = this.#apply(from, space, name, request, stamp(this.#caller.clock));
    const { reads, others = [] } = accessOf(space, request);
    const shown = [name, ...others.map((key) => registerName(request.space, key))];
    this.#replyOnceDurable(reads === 'register' ? shown : undefined, from, request, outcome);
  }

  #serveBatch(from: string, request: Request): void {
    const batch = request.body as Batch;
    const space = batch.space === 'cluster' || batch.space === BATCH ? undefined : this.#owner.spaces.get(batch.space);
    const at = stamp(this.#caller.clock);
    const unvoted: number[] = [];
    const names: string[] = [];
    let readsOthers = false;
    for (const [place, [key, body]] of batch.requests.entries()) {
      if (!space?.isRequest(body) || space.needsUpgrade) {
        unvoted.push(place);
        continue;
      }
      const inner = { space: batch.space, key, body };
      const name = registerName(batch.space, key);
      if (this.#apply(from, space, name, inner, at).verdict !== 'ok') unvoted.push(place);
      names.push(name);
      readsOthers ||= accessOf(space, inner).reads !== 'register';
    }
    if (names.length < batch.requests.length) this.#drop(from, 'malformed request');
    this.#replyOnceDurable(readsOthers ? undefined : names, from, request, { verdict: 'ok', body: unvoted });
  }

  /** Serves a request to the register of this name, keeps its new state and spreads its news. */
  #apply(from: string, space: Space, name: string, request: Question, { mono: now, wall }: Stamp): Outcome {
    const { registers } = this.#store;
    const { subscriptions } = this.#publisher;
    const isCopied = registers.changes.isKept(now);
    const outcome = serve(space, request, {
      now,
      wall,
      floor: registers.floor,
      size: registers.size,
      length: registers.length,
      isCopied,
      read: (key) => registers.get(key === request.key ? name : registerName(request.space, key)),
      all: () => registers.within(request.space),
      subscribers: (topic) => subscriptions.countWith(topic, from),
      hasWaiters: (topic) => subscriptions.hasWaiters(topic, from, now),
    });
    const { state, others, volatile, news, subscription } = outcome;
    if (subscription) subscriptions.add(subscription.topic, from, subscription.waiting, now);
    if (news) this.#publisher.publish(this.seat.cluster ?? '', news.topic, news.body, from, now);
    if (state !== undefined) registers.set(name, state, !volatile, now);
    for (const [key, other] of others ?? []) {
      if (other !== null) registers.set(registerName(request.space, key), other, true, now);
      else if (!isCopied) registers.remove(registerName(request.space, key));
    }
    this.#sweeper.wake();
    return outcome;
  }

  /** `shown`: the registers that the reply shows, if not all. */
  #replyOnceDurable(shown: readonly string[] | undefined, to: string, request: Request, outcome: Outcome): void {
    if (request.call === undefined) return;
    // It is made now, since by then the replica may have a later list, in which its lives mean something else.
    const reply = this.#replyTo(request.call, outcome);
    this.#store.journal.whenDurable(shown, () => this.#owner.send([to], reply));
  }

  #reply(to: string, { call }: Request, outcome: Outcome): void {
    if (call !== undefined) this.#owner.send([to], this.#replyTo(call, outcome));
  }

  #replyTo(call: string, { verdict, body }: Outcome): Reply {
    if (!this.seat.isVoting) return { type: 'reply', call, verdict, body };
    const { lives } = this.#store.record;
    const reply: Reply = { type: 'reply', call, cluster: this.seat.cluster, verdict, body };
    if (this.#floor !== undefined) reply.floor = this.#floor;
    return lives.length > 0 ? extend(reply, { lives }) : reply;
  }
}
