import {
  BATCH,
  type Batch,
  type Caller,
  describeSetup,
  explainMismatch,
  extend,
  type Lives,
  type Message,
  newParticipant,
  type Question,
  quote,
  RELAY,
  type Reply,
  type Request,
  type Space,
  type Spaces,
  type Stamp,
  scopeFor,
  stamp,
} from '@xstate-elect/communicate';
import type { ActorRefFrom, AnyActorLogic, AnyActorRef } from 'xstate';
import { Chores } from './chores';
import { type ClusterRequest, type Founding, knowsFloors, type Page, type SelfReport, VERSION } from './membership';
import { Publisher } from './publisher';
import { Recoveries } from './recovery';
import { registerName } from './registers';
import { Relay } from './relay';
import { type ReplicaEffects, type ReplicaEvent, replicaMachine } from './replica';
import { accessOf, answerAtOnce, type Outcome, serve } from './serve';
import type { Storage } from './storage';
import { Store } from './store';
import { Sweeper } from './sweeper';

/** What a replica needs from the processor that it runs in. */
export interface ReplicaOwner {
  readonly caller: Caller;
  readonly spaces: Spaces;
  readonly storage: Storage | undefined;
  readonly bootstrap: boolean;
  /** How long a register must have been idle before it is forgotten. */
  readonly forgetAfter: number;
  send(to: readonly string[], message: Message): void;
  spawn(logic: AnyActorLogic, id: string, input: unknown): AnyActorRef;
  report(event: ReplicaEvent): void;
  fail(error: Error): void;
}

/** Callers past this many are not woken when the replica begins to vote. They find out on their next resend. */
const MOST_ASKERS = 10_000;
/** How often a copy says how far it has come. */
const PROGRESS_PERIOD = 2000;

/** Answers requests, as far as the replica's statechart allows. */
export class ReplicaServer implements ReplicaEffects {
  readonly #owner: ReplicaOwner;
  readonly #caller: Caller;
  readonly #setup: string;
  readonly #store: Store;
  readonly #publisher: Publisher;
  readonly #relay: Relay;
  readonly #recoveries: Recoveries;
  readonly #chores: Chores;
  readonly #sweeper: Sweeper;
  readonly #askers = new Set<string>();
  #chart: ActorRefFrom<typeof replicaMachine> | undefined;
  #bootstrap: boolean;
  #progressAt: number | undefined;
  /** The founder that this replica has told that it is still empty. That one may have founded a cluster with it. */
  #pledgedTo: string | undefined;

  constructor(owner: ReplicaOwner) {
    const { caller } = owner;
    this.#owner = owner;
    this.#caller = caller;
    this.#setup = describeSetup(caller.protocol, caller.replicas.ids);
    this.#store = new Store(caller, owner.spaces);
    this.#publisher = new Publisher(caller.clock, owner.send);
    this.#relay = new Relay(caller.replicas, owner.send);
    this.#recoveries = new Recoveries(caller, this.#store);
    this.#chores = new Chores(caller.clock, this.#store.journal, owner.fail);
    const { registers } = this.#store;
    this.#sweeper = new Sweeper(
      caller.clock,
      this.#chores,
      registers,
      this.#publisher.subscriptions,
      owner.forgetAfter,
    );
    this.#bootstrap = owner.bootstrap;
  }

  /** How many registers it holds. */
  get size(): number {
    return this.#store.registers.size;
  }

  /** For metrics. */
  get registers(): Readonly<Pick<Store['registers'], 'totals' | 'within'>> {
    return this.#store.registers;
  }

  start(): void {
    const { id: me, replicas } = this.#caller;
    const scope = scopeFor(newParticipant(this.#caller), 'cluster', '');
    this.#chart = this.#owner.spawn(replicaMachine, 'replica', { scope, me, replicas, effects: this });
    this.#chart.subscribe({ error: (error) => this.fail(error as Error) });
    this.#chart.start();
  }

  /** A peer has begun to vote. */
  wake(): void {
    if (this.#is('empty') || this.#is('voting')) this.#chart?.send({ type: 'lookAgain' });
  }

  close(): void {
    this.#chores.stop();
    this.#publisher.close();
    this.#store.journal.close();
  }

  serve(from: string, request: Request): void {
    const space = this.#owner.spaces.get(request.space);
    const aboutCluster = request.space === 'cluster' ? (request.body as ClusterRequest) : undefined;
    this.#relay.noteHeard(from);
    if (request.setup !== this.#setup) {
      const reason = explainMismatch(this.#setup, request.setup);
      this.report({ type: 'message.dropped', from, reason: `refused: ${reason}` });
      this.#reply(from, request, { verdict: 'refused', body: reason });
    } else if (request.space === RELAY) {
      if (this.#cluster !== undefined && request.cluster === this.#cluster) this.#relay.pass(this.#cluster, request);
    } else if (!space?.isRequest(request.body)) {
      this.report({ type: 'message.dropped', from, reason: 'malformed request' });
    } else if (aboutCluster && this.#isOutdated(from, aboutCluster)) {
      const reason = `replica ${quote(from)} runs an older version than the cluster has been upgraded to: upgrade it`;
      this.report({ type: 'message.dropped', from, reason: `refused: ${reason}` });
      this.#reply(from, request, { verdict: 'refused', body: reason });
    } else if (aboutCluster?.op === 'meet') {
      this.#meet(from, request, aboutCluster.confirming);
    } else if (this.#is('voting')) {
      const answer = answerAtOnce(request, this.#cluster);
      if (answer) this.#reply(from, request, answer);
      else if (request.space === BATCH) this.#serveBatch(from, request);
      else if (!aboutCluster) this.#serveRegister(from, request, space);
      else if (aboutCluster.op !== 'ping') this.#serveRecovery(from, request, aboutCluster);
    } else if (this.#askers.size < MOST_ASKERS) this.#askers.add(from);
  }

  load(): void {
    this.#store.open(this.#owner.storage, {
      loaded: (hasState) => {
        if (hasState) this.refuseBootstrap('this replica already belongs to a cluster: remove the bootstrap option');
        this.#chart?.send({ type: 'loaded', hasState, floor: this.#store.registers.floor });
      },
      unusable: (error) => this.fail(error),
      failed: (error) => {
        this.#chores.stop();
        this.#chart?.send({ type: 'storageFailed', reason: error.message });
      },
    });
  }

  absorb(entries: Page['entries'], total: number): void {
    const now = this.#caller.clock.now();
    for (const [name, stored] of entries) this.#store.registers.absorb(name, stored, now);
    this.#progressAt ??= now;
    if (now - this.#progressAt < PROGRESS_PERIOD) return;
    this.#progressAt = now;
    this.report({ type: 'copying', keys: this.size, total: Math.max(total, this.size) });
  }

  discardCopy(): void {
    this.#store.registers.clear();
  }

  save(founding: Founding, lives: Lives, reserved: Lives, floor: number | null): void {
    this.#chores.run(this.#store.join({ founding, lives: [...lives], reserved: [...reserved] }, floor), () =>
      this.#store.journal.whenDurable(undefined, () => this.#chart?.send({ type: 'saved' })),
    );
  }

  upgrade(): void {
    this.#store.registers.raiseFloor(0);
    this.#store.journal.whenDurable(undefined, () => this.report({ type: 'upgraded' }));
    this.#sweeper.wake();
  }

  vote(): void {
    this.#sweeper.wake();
    this.report({ type: 'ready', cluster: this.#cluster ?? '' });
    const askers = [...new Set([...this.#askers, ...this.#caller.replicas.ids])];
    this.#askers.clear();
    this.#owner.send(askers, { type: 'awake' });
  }

  releasePledge(peer: string): void {
    if (this.#pledgedTo === peer) this.#pledgedTo = undefined;
  }

  refuseBootstrap(reason: string): void {
    if (this.#bootstrap) this.report({ type: 'bootstrap.refused', reason });
    this.#bootstrap = false;
  }

  report(event: ReplicaEvent): void {
    this.#owner.report(event);
  }

  fail(error: Error): void {
    this.#owner.fail(error);
  }

  get #cluster(): string | undefined {
    return this.#store.record.founding?.cluster;
  }

  get #floor(): number | undefined {
    return this.#store.registers.floor;
  }

  #is(tag: 'empty' | 'voting'): boolean {
    const snapshot = this.#chart?.getSnapshot();
    return snapshot?.status === 'active' && snapshot.hasTag(tag);
  }

  /** A replica of release 1 would ignore the floors in a copy, and so hold elections again that are forgotten here. */
  #isOutdated(from: string, body: ClusterRequest): boolean {
    return body.op !== 'ping' && !knowsFloors(body) && this.#caller.replicas.has(from) && this.#floor !== undefined;
  }

  #meet(from: string, request: Request, isFounder: boolean): void {
    const isEmpty = this.#is('empty');
    if (!isEmpty && !this.#is('voting')) return;
    const { incarnation, founding, reserved } = this.#store.record;
    const bootstrap = this.#bootstrap && (this.#pledgedTo ?? from) === from;
    const confirming = this.#chart?.getSnapshot().value === 'confirming';
    const body: SelfReport = {
      incarnation,
      founding,
      reserved,
      bootstrap,
      confirming,
      keys: this.size,
      totals: this.registers.totals,
      version: VERSION,
      upgraded: this.#floor !== undefined,
    };
    if (isEmpty && from !== this.#caller.id && this.#caller.replicas.has(from)) {
      if (isFounder) this.#pledgedTo ??= from;
      this.#chart?.send(isFounder ? { type: 'pledged' } : { type: 'greeted', from });
    }
    this.#reply(from, request, { verdict: 'ok', body });
  }

  #serveRecovery(from: string, request: Request, body: Extract<ClusterRequest, { life: number }>): void {
    const page = this.#recoveries.serve(from, request.call, body);
    if (page !== undefined) this.#replyOnceDurable(undefined, from, request, { verdict: 'ok', body: page });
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
    if (names.length < batch.requests.length)
      this.report({ type: 'message.dropped', from, reason: 'malformed request' });
    this.#replyOnceDurable(readsOthers ? undefined : names, from, request, { verdict: 'ok', body: unvoted });
  }

  /** Serves a request to the register of this name, keeps its new state and spreads its news. */
  #apply(from: string, space: Space, name: string, request: Question, { mono: now, wall }: Stamp): Outcome {
    const { registers } = this.#store;
    const { subscriptions } = this.#publisher;
    const outcome = serve(space, request, {
      now,
      wall,
      floor: registers.floor,
      size: registers.size,
      length: registers.length,
      read: (key) => registers.get(key === request.key ? name : registerName(request.space, key)),
      all: () => registers.within(request.space),
      subscribers: (topic) => subscriptions.countWith(topic, from),
      hasWaiters: (topic) => subscriptions.hasWaiters(topic, from, now),
    });
    const { state, others, volatile, news, subscription } = outcome;
    if (subscription) subscriptions.add(subscription.topic, from, subscription.waiting, now);
    if (news) this.#publisher.publish(this.#cluster ?? '', news.topic, news.body, from, now);
    if (state !== undefined) registers.set(name, state, !volatile, now);
    for (const [key, other] of others ?? []) {
      if (other === null) registers.remove(registerName(request.space, key));
      else registers.set(registerName(request.space, key), other, true, now);
    }
    this.#sweeper.wake();
    return outcome;
  }

  /** `shown`: the registers that the reply shows, if not all. */
  #replyOnceDurable(shown: readonly string[] | undefined, to: string, request: Request, outcome: Outcome): void {
    if (request.call !== undefined) this.#store.journal.whenDurable(shown, () => this.#reply(to, request, outcome));
  }

  #reply(to: string, { call }: Request, { verdict, body }: Outcome): void {
    if (call === undefined) return;
    const { lives } = this.#store.record;
    const reply: Reply = { type: 'reply', call, cluster: this.#cluster, verdict, body };
    if (this.#floor !== undefined) reply.floor = this.#floor;
    this.#owner.send([to], lives.length > 0 ? extend(reply, { lives }) : reply);
  }
}
