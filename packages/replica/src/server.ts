import {
  type Caller,
  describeSetup,
  explainMismatch,
  extend,
  type Lives,
  type Message,
  newParticipant,
  type Reply,
  type Request,
  type Space,
  type Spaces,
  scopeFor,
  stamp,
} from '@xstate-elect/communicate';
import type { ActorRefFrom, AnyActorLogic, AnyActorRef } from 'xstate';
import type { ClusterRequest, Founding, Page, SelfReport } from './membership';
import { Publisher } from './publisher';
import { registerName } from './registers';
import { type ReplicaEffects, type ReplicaEvent, replicaMachine } from './replica';
import { accessOf, answerAtOnce, type Outcome, serve } from './serve';
import type { Storage } from './storage';
import { Store } from './store';

/** What a replica needs from the processor that it runs in. */
export interface ReplicaOwner {
  readonly caller: Caller;
  readonly spaces: Spaces;
  readonly storage: Storage | undefined;
  readonly bootstrap: boolean;
  send(to: readonly string[], message: Message): void;
  spawn(logic: AnyActorLogic, id: string, input: unknown): AnyActorRef;
  report(event: ReplicaEvent): void;
  fail(error: Error): void;
}

/** Callers past this many are not woken when the replica begins to vote. They find out on their next resend. */
const MOST_ASKERS = 10_000;

/** Answers requests, as far as the replica's statechart allows. */
export class ReplicaServer implements ReplicaEffects {
  readonly #owner: ReplicaOwner;
  readonly #caller: Caller;
  readonly #setup: string;
  readonly #store: Store;
  readonly #publisher: Publisher;
  readonly #askers = new Set<string>();
  #chart: ActorRefFrom<typeof replicaMachine> | undefined;
  #bootstrap: boolean;
  /** The founder that this replica has told that it is still empty. That one may have founded a cluster with it. */
  #pledgedTo: string | undefined;

  constructor(owner: ReplicaOwner) {
    const { caller } = owner;
    this.#owner = owner;
    this.#caller = caller;
    this.#setup = describeSetup(caller.protocol, caller.replicas.ids);
    this.#store = new Store(caller, owner.spaces);
    this.#publisher = new Publisher(caller.clock, owner.send);
    this.#bootstrap = owner.bootstrap;
  }

  /** How many registers it holds. */
  get size(): number {
    return this.#store.registers.size;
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
    if (this.#is('empty')) this.#chart?.send({ type: 'lookAgain' });
  }

  close(): void {
    this.#publisher.close();
    this.#store.journal.close();
  }

  serve(from: string, request: Request): void {
    const space = this.#owner.spaces.get(request.space);
    const aboutCluster = request.space === 'cluster' ? (request.body as ClusterRequest) : undefined;
    if (request.setup !== this.#setup) {
      const reason = explainMismatch(this.#setup, request.setup);
      this.report({ type: 'message.dropped', from, reason: `refused: ${reason}` });
      this.#reply(from, request, { verdict: 'refused', body: reason });
    } else if (!space?.isRequest(request.body)) {
      this.report({ type: 'message.dropped', from, reason: 'malformed request' });
    } else if (aboutCluster?.op === 'meet') {
      this.#meet(from, request, aboutCluster.confirming);
    } else if (this.#is('voting')) {
      const answer = answerAtOnce(request, this.#cluster);
      if (answer) this.#reply(from, request, answer);
      else if (!aboutCluster) this.#serveRegister(from, request, space);
      else if (aboutCluster.op !== 'ping') this.#serveRecovery(from, request, aboutCluster);
    } else if (this.#askers.size < MOST_ASKERS) this.#askers.add(from);
  }

  load(): void {
    this.#store.open(this.#owner.storage, {
      loaded: (hasState) => {
        if (hasState) this.refuseBootstrap('this replica already belongs to a cluster: remove the bootstrap option');
        this.#chart?.send({ type: 'loaded', hasState });
      },
      unusable: (error) => this.fail(error),
      failed: (error) => this.#chart?.send({ type: 'storageFailed', reason: error.message }),
    });
  }

  absorb(entries: Page['entries']): void {
    for (const [name, stored] of entries) this.#store.registers.absorb(name, stored, this.#caller.clock.now());
  }

  discardCopy(): void {
    this.#store.registers.erase();
  }

  save(founding: Founding, lives: Lives, reserved: Lives): void {
    // The record goes last, so a crash halfway leaves a replica that is still empty.
    this.#store.registers.writeAll();
    this.#store.remember({ founding, lives: [...lives], reserved: [...reserved] });
    this.#store.journal.whenDurable(undefined, () => this.#chart?.send({ type: 'saved' }));
  }

  vote(): void {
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

  #is(tag: 'empty' | 'voting'): boolean {
    const snapshot = this.#chart?.getSnapshot();
    return snapshot?.status === 'active' && snapshot.hasTag(tag);
  }

  #meet(from: string, request: Request, isFounder: boolean): void {
    const isEmpty = this.#is('empty');
    if (!isEmpty && !this.#is('voting')) return;
    const { incarnation, founding, reserved } = this.#store.record;
    const bootstrap = this.#bootstrap && (this.#pledgedTo ?? from) === from;
    const confirming = this.#chart?.getSnapshot().value === 'confirming';
    const body: SelfReport = { incarnation, founding, reserved, bootstrap, confirming, keys: this.size };
    if (isEmpty && from !== this.#caller.id && this.#caller.replicas.has(from)) {
      if (isFounder) this.#pledgedTo ??= from;
      this.#chart?.send(isFounder ? { type: 'pledged' } : { type: 'greeted', from });
    }
    this.#reply(from, request, { verdict: 'ok', body });
  }

  /** A peer that has lost its state reserves its next life, or takes that life and copies a page of registers. */
  #serveRecovery(from: string, request: Request, body: Extract<ClusterRequest, { life: number }>): void {
    const { replicas, clock } = this.#caller;
    const store = this.#store;
    if (!replicas.has(from) || body.cluster !== this.#cluster) return;
    const raise = (which: 'lives' | 'reserved'): boolean => {
      const isHigher = body.life > replicas.lifeOf(from, store.record[which]);
      if (isHigher) store.remember({ [which]: replicas.withLife(from, body.life, store.record[which]) });
      return isHigher;
    };
    raise('reserved');
    const entries = body.op === 'copy' && store.registers.page(body.after, raise('lives'), clock.now());
    const { lives, reserved } = store.record;
    const page: Page | null = entries ? { ...entries, lives, reserved } : null;
    store.journal.whenDurable(undefined, () => this.#reply(from, request, { verdict: 'ok', body: page }));
  }

  #serveRegister(from: string, request: Request, space: Space): void {
    const { registers, journal } = this.#store;
    const { subscriptions } = this.#publisher;
    const name = registerName(request.space, request.key);
    const { mono: now, wall } = stamp(this.#caller.clock);
    const outcome = serve(space, request, {
      now,
      wall,
      hasWaiters: (topic) => subscriptions.hasWaiters(topic, from, now),
      size: registers.size,
      read: (key) => registers.get(key === request.key ? name : registerName(request.space, key)),
      all: () => registers.within(request.space),
      subscribers: (topic) => subscriptions.countWith(topic, from, now),
    });
    const { state, volatile, news, subscription } = outcome;
    if (subscription) subscriptions.add(subscription.topic, from, subscription.waiting, now);
    if (news) this.#publisher.publish(this.#cluster ?? '', news.topic, news.body, from, now);
    if (state !== undefined) registers.set(name, state, !volatile);
    if (request.call === undefined) return;
    const shown = accessOf(space, request).reads === 'register' ? name : undefined;
    journal.whenDurable(shown, () => this.#reply(from, request, outcome));
  }

  #reply(to: string, { call }: Request, { verdict, body }: Outcome): void {
    if (call === undefined) return;
    const { lives } = this.#store.record;
    const reply: Reply = { type: 'reply', call, cluster: this.#cluster, verdict, body };
    this.#owner.send([to], lives.length > 0 ? extend(reply, { lives }) : reply);
  }
}
