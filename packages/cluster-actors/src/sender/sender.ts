import { RefusedError, stamp } from '@xstate-elect/communicate';
import { type Leader, type NameHolder, watchLeader, watchNames } from '@xstate-elect/leadership';
import { type Notice, onAbort, type Processor, type Runtime } from '@xstate-elect/processor';
import { OutcomeUnknownError } from '../errors';
import type { Answer, Item, Result, ShownState, Update } from '../letters';
import { ACTOR_LIMITS } from '../limits';
import { type Address, describe, fieldsOf, shardName, shardOf, shardPool } from '../names';
import { type AskOptions, DEFAULT_TIMEOUT } from '../options';
import { Post } from '../post';
import { report } from '../report';
import { Route } from './route';
import { type Subscriber, Subscriptions } from './subscriptions';

export type Request = Pick<Item, 'op' | 'id' | 'event' | 'has'>;

/** A callback and not a promise, so that the simulator can run it. */
export type Settle = (outcome: { readonly state?: ShownState } | { readonly error: unknown }) => void;

interface Pending {
  readonly item: Item;
  readonly settle: Settle;
  readonly timer: unknown;
  readonly stopListening: (() => void) | undefined;
}

/** How long a sender that is stopping waits for the answers that it lacks. */
const CLOSING_TIME = 2000;
const ROUTINGS_A_TURN = 256;

/** One copy's way to a singleton or a kind. It keeps its events in order, and resends them until they are stored. */
export class Sender {
  /** Called when a singleton's host changes. */
  onLeader: ((leader: Leader | null) => void) | undefined;
  readonly #runtime: Runtime;
  readonly #address: Address;
  readonly #name: string;
  readonly #ownShards: number | undefined;
  readonly #post: Post;
  readonly #subscriptions: Subscriptions;
  readonly #pending = new Map<number, Pending>();
  /** Those that no route has yet, in order. */
  readonly #unrouted = new Set<Item>();
  #routings = 0;
  readonly #routes = new Map<number, Route>();
  readonly #cleanUps: (() => void)[] = [];
  readonly #onClosed: (() => void)[] = [];
  #hosts = new Map<number, Leader>();
  /** Undefined until a host has said. */
  #shards: number | undefined;
  #cluster: string | undefined;
  #serial = 0;
  /** It never falls, so the receipt of an event outlasts every earlier one that may still be on its way. */
  #deadline = 1;
  #length = 0;
  /** Why it takes no more. */
  #ended: Error | undefined;
  #isClosed = false;

  /** A host gives its own number of `shards`, and then sends nothing to hosts with another. */
  constructor(runtime: Runtime, address: Address, shards?: number) {
    this.#ownShards = shards;
    this.#runtime = runtime;
    this.#address = address;
    this.#name = `@${runtime.newId()}`;
    this.#post = Post.of(runtime);
    this.#shards = address.isSingleton ? 1 : undefined;
    this.#subscriptions = new Subscriptions(runtime.clock, (id, has, done) =>
      this.request({ op: 'watch', id, has }, {}, done),
    );
  }

  start(): void {
    const runtime = this.#runtime;
    const processor = runtime.actor as Processor;
    const { key, isSingleton } = this.#address;
    this.#cleanUps.push(
      this.#post.open(this.#name, (letter: Answer | Update) => this.#hear(letter)),
      isSingleton
        ? watchLeader(processor, { key }, (leader) => this.#noteLeader(leader))
        : watchNames(processor, { pool: shardPool(this.#address) }, (holders) => this.#noteHosts(holders ?? [])),
      runtime.attach((notice) => this.#heed(notice)),
    );
  }

  request(request: Request, { timeout = DEFAULT_TIMEOUT, signal, id: askId }: AskOptions, settle: Settle): void {
    const { clock } = this.#runtime;
    const length = this.#length + (request.event?.length ?? 0);
    const error = this.#ended ?? (signal?.aborted ? signal.reason : this.#lackOfRoom(request.id, length));
    if (error !== undefined) {
      settle({ error });
      return;
    }
    const { op, id, event, has } = request;
    const serial = ++this.#serial;
    this.#deadline = Math.max(this.#deadline, Math.ceil(stamp(clock).wall + timeout));
    const item: Item = {
      serial,
      op,
      id,
      deadline: this.#deadline,
      event,
      askId,
      has,
    };
    const timer = clock.setTimeout(() => this.#settle(serial, { error: this.#timedOut(item, timeout) }), timeout);
    const stopListening = signal && onAbort(signal, () => this.#settle(serial, { error: signal.reason }));
    this.#length = length;
    this.#pending.set(serial, { item, settle, timer, stopListening });
    if (this.#unrouted.add(item).size === 1) this.#routeSoon();
  }

  /** As `request`, with a promise. */
  call(request: Request, options: AskOptions): Promise<ShownState | undefined> {
    return new Promise((resolve, reject) =>
      this.request(request, options, (outcome) =>
        'error' in outcome ? reject(outcome.error) : resolve(outcome.state),
      ),
    );
  }

  /** Nobody waits for it, so what goes wrong is reported on the processor. */
  send(id: string, event: string, type: string): void {
    this.request({ op: 'send', id, event }, {}, (outcome) => {
      if ('error' in outcome) this.reportUndelivered(id, type, outcome.error as Error);
    });
  }

  reportUndelivered(id: string, event: string, { message: reason }: Error): void {
    report(this.#runtime, { type: 'event.undelivered', ...fieldsOf(this.#address, id), event, reason });
  }

  subscribe(id: string, subscriber: Subscriber): () => void {
    if (this.#ended) throw this.#ended;
    return this.#subscriptions.add(id, subscriber);
  }

  /** Takes no more, and calls back once what it holds has been answered or given up. */
  close(cause: Error, onClosed?: () => void): void {
    if (this.#isClosed) {
      onClosed?.();
      return;
    }
    if (onClosed) this.#onClosed.push(onClosed);
    if (this.#ended) return;
    const { clock } = this.#runtime;
    const timer = clock.setTimeout(() => this.fail(cause), CLOSING_TIME);
    this.#ended = cause;
    this.#post.during(() => this.#route());
    this.#cleanUps.push(() => clock.clearTimeout(timer));
    this.#subscriptions.clear();
    for (const [serial, { item }] of this.#pending) if (item.op === 'watch') this.#settle(serial, {});
    this.#checkClosed();
  }

  /** Gives up all that it holds. */
  fail(error: Error): void {
    this.#ended ??= error;
    this.#subscriptions.clear();
    for (const route of this.#routes.values()) route.stop();
    // A refusal of this copy says nothing of the events that have left it.
    const isUnsure = error instanceof RefusedError && this.#routes.size > 0;
    const outcome = { error: isUnsure ? new OutcomeUnknownError(error.message) : error };
    for (const serial of [...this.#pending.keys()]) this.#settle(serial, outcome);
    this.#checkClosed();
  }

  #heed(notice: Notice): void {
    if (notice.type === 'processor.stopping') this.close(notice.error as Error);
    if (notice.type === 'processor.stopped') this.fail(notice.error as Error);
  }

  #checkClosed(): void {
    if (!this.#ended || this.#isClosed || this.#pending.size > 0) return;
    this.#isClosed = true;
    for (const route of this.#routes.values()) route.stop();
    for (const end of [...this.#cleanUps, ...this.#onClosed]) end();
  }

  /** Not at once: the caller may be an action in the middle of a step, and its next events can share the parcel. */
  #routeSoon(): void {
    const { clock } = this.#runtime;
    const route = (): void => this.#post.during(() => this.#route());
    // Machines that keep sending to each other in one process must not starve its timers.
    if (++this.#routings % ROUTINGS_A_TURN === 0) clock.setTimeout(route, 0);
    else if (clock.soon) clock.soon(route);
    else void Promise.resolve().then(route);
  }

  #route(): void {
    const shards = this.#shards;
    if (shards === undefined) return;
    const items = [...this.#unrouted];
    this.#unrouted.clear();
    const routes = new Set(items.map((item) => this.#routeTo(shardOf(item.id, shards)).add(item)));
    for (const route of routes) route.send();
  }

  #routeTo(place: number): Route {
    let route = this.#routes.get(place);
    if (route) return route;
    const [from, sender, shard] = [this.#runtime.id, this.#name, shardName(this.#address, place)];
    route = new Route(this.#runtime, (to, items, isResent) =>
      this.#post.send(to, { type: 'parcel', from, sender, shard, isResent, isClosing: !!this.#ended, items }),
    );
    route.setHost(this.#hosts.get(place));
    this.#routes.set(place, route);
    return route;
  }

  #noteLeader(leader: Leader | null): void {
    this.#noteHosts(leader ? [{ ...leader, name: 0 }] : []);
    this.onLeader?.(leader && { id: leader.id, token: leader.token });
  }

  #noteHosts(holders: readonly NameHolder[]): void {
    if (this.#isClosed) return;
    const { shards } = Object(holders[0]?.value) as { shards?: number };
    this.#hosts = new Map(holders.map((holder) => [holder.name, holder]));
    this.#post.during(() => {
      if (this.#shards === undefined && Number.isSafeInteger(shards) && shards === (this.#ownShards ?? shards)) {
        this.#shards = shards;
        this.#route();
      }
      const moved = new Set(
        [...this.#routes].flatMap(([place, route]) => (route.setHost(this.#hosts.get(place)) ? place : [])),
      );
      if (moved.size > 0) this.#subscriptions.refresh((id) => moved.has(shardOf(id, this.#shards ?? 1)));
    });
  }

  #hear(letter: Answer | Update): void {
    const { cluster } = this.#runtime.calls;
    if (cluster !== this.#cluster) this.#subscriptions.forgetStates();
    this.#cluster = cluster;
    if (letter.type === 'update') this.#subscriptions.hear(letter);
    else
      for (const result of letter.results)
        for (const serial of [result.serial, ...(result.others ?? [])]) this.#noteResult(serial, result);
  }

  #noteResult(serial: number, { refusal, state }: Result): void {
    const item = this.#pending.get(serial)?.item;
    if (!item) return;
    this.#subscriptions.note(item.id, state);
    if (!refusal) {
      this.#settle(serial, { state });
      return;
    }
    const who = describe(this.#address, item.id);
    const error =
      refusal.isUnsure && item.op !== 'read'
        ? new OutcomeUnknownError(`${who} cannot tell whether it has applied the event: ${refusal.reason}`)
        : new RefusedError(`${who} refused: ${refusal.reason}`);
    this.#settle(serial, { error });
  }

  #lackOfRoom(id: string, length: number): Error | undefined {
    const { mailbox, mailboxLength } = ACTOR_LIMITS;
    if (this.#pending.size < mailbox && length <= mailboxLength) return undefined;
    const limit = `at most ${mailbox} events, of ${mailboxLength} characters in all, may wait for an answer`;
    return new RefusedError(`the mailbox of ${describe(this.#address, id)} is full: ${limit}`);
  }

  #timedOut({ id }: Item, timeout: number): Error {
    const host = this.#hosts.get(shardOf(id, this.#shards ?? 1));
    const { hasQuorum } = (this.#runtime.actor as Processor).getSnapshot().context;
    const cause = host
      ? `its host is ${JSON.stringify(host.id)}`
      : hasQuorum
        ? 'no copy hosts it'
        : 'there is no quorum';
    return new OutcomeUnknownError(`no answer from ${describe(this.#address, id)} in ${timeout} ms: ${cause}`);
  }

  #settle(serial: number, outcome: Parameters<Settle>[0]): void {
    const pending = this.#pending.get(serial);
    if (!pending) return;
    const { item, settle, timer, stopListening } = pending;
    this.#pending.delete(serial);
    this.#unrouted.delete(item);
    this.#length -= item.event?.length ?? 0;
    this.#runtime.clock.clearTimeout(timer);
    stopListening?.();
    this.#routes.get(shardOf(item.id, this.#shards ?? 1))?.remove(item);
    settle(outcome);
    this.#checkClosed();
  }
}
