import {
  asError,
  type Caller,
  type Clock,
  check,
  findCaller,
  freeAddress,
  type News,
  type ProcessorRef,
  ProcessorStoppedError,
  type Protocol,
  passedIn,
  type ReplicaList,
  type Roster,
  register,
  type Spaces,
  StorageError,
  unregister,
} from '@xstate-elect/communicate';
import type { MembershipOwner, ReplicaEvent, ReplicaOwner, ReplicaServer, Upkeep } from '@xstate-elect/replica';
import { emitFrom, parentOf, stopActor } from '@xstate-elect/xstate-adapter';
import { type AnyActorLogic, type AnyActorRef, createActor } from 'xstate';
import { Calls } from './calls';
import type { ProcessorEvent } from './events';
import { KnownList } from './known-list';
import type { Settings } from './options';
import { Pacing } from './pacing';
import { Router } from './router';
import { Topics } from './topics';

/** What differs between the processors of servers and of tabs. */
export interface ProcessorParts {
  /** The registers that its calls and its replica know. */
  readonly spaces: Spaces;
  /** Absent where a processor is never a replica, which keeps that code out of a browser's bundle. */
  readonly createReplica?: (owner: ReplicaOwner) => ReplicaServer;
  /** Absent where the list never changes. */
  readonly createUpkeep?: (owner: MembershipOwner) => Upkeep;
  /** The transport itself holds claims back while a leader of an earlier cluster may still act. */
  readonly waitsOutOldLeaders?: boolean;
}

/** What a processor tells the machines that are attached to it. */
export type Notice =
  | { readonly type: 'processor.stopping'; readonly error: unknown }
  | { readonly type: 'processor.stopped'; readonly error: unknown }
  /** `changedAt` is given if leaders of the old cluster may go on for a lease from then. */
  | { readonly type: 'processor.clusterChanged'; readonly changedAt?: number }
  /** Another processor is better placed: the key's leader winds down, resigns and stands again. */
  | { readonly type: 'processor.yield'; readonly key: string }
  /** Followers ask again now. */
  | { readonly type: 'processor.recheck' };

/** The running parts of one processor. It puts them together, starts them, and ends them in the right order. */
export class Runtime implements Caller {
  readonly id: string;
  readonly address: string;
  readonly lists: KnownList;
  readonly hasJoin: boolean;
  readonly followsList: boolean;
  readonly protocol: Protocol;
  readonly isOnDatabase: boolean;
  /** How long a key must have been idle before it is forgotten. */
  readonly forgetAfter: number;
  readonly clock: Clock;
  readonly random: () => number;
  readonly newId: () => string;
  readonly inspect: Settings['inspect'];
  readonly spaces: Spaces;
  readonly calls: Calls;
  readonly pacing: Pacing;
  readonly replica: ReplicaServer | undefined;
  readonly news = new Topics<News>();
  /** Called when the list changes. It is no notice, since every lease that is held would take a step for that. */
  readonly listWatchers = new Set<() => void>();
  /** Why it takes no new work, once it is stopping, has stopped or has failed. */
  ended: Error | undefined;
  /** When it last found its cluster replaced by one that knows nothing of the old leaders, on its monotonic clock. */
  changedAt: number | undefined;
  readonly #self: AnyActorRef;
  readonly #router: Router;
  readonly #upkeep: Upkeep | undefined;
  #hasBeenReady = false;
  readonly #children = new Set<AnyActorRef>();
  readonly #attached = new Set<(notice: Notice) => void>();

  /** `self` is the processor's child that runs this. */
  constructor(self: AnyActorRef, settings: Settings, parts: ProcessorParts) {
    const { spaces, createReplica, createUpkeep, waitsOutOldLeaders } = parts;
    const { id, replicas, storage, bootstrap, forgetAfter, followsList, voters } = settings;
    const hasJoin = settings.join !== undefined;
    this.id = id;
    this.address = freeAddress(id);
    this.hasJoin = hasJoin;
    this.followsList = followsList;
    this.protocol = settings.protocol;
    this.isOnDatabase = settings.isOnDatabase;
    this.forgetAfter = settings.forgetAfter;
    this.clock = settings.clock;
    this.random = settings.random;
    this.newId = settings.newId;
    this.inspect = settings.inspect;
    this.spaces = spaces;
    this.pacing = new Pacing(settings.clock);
    this.#self = self;
    this.#router = new Router(settings, self, this);
    const { send } = this.#router;
    const { report, fail, spawn } = this;
    const onCluster = (cluster: string, isChange: boolean): void => {
      if (isChange && !waitsOutOldLeaders) this.changedAt = this.clock.now();
      this.#noteCluster(cluster, isChange);
    };
    const isReady = (): boolean => !this.ended && this.actor.getSnapshot().value !== 'starting';
    this.calls = new Calls(settings, { spaces, send, report, onCluster, isReady });
    this.lists = new KnownList(settings, {
      cluster: () => this.replica?.seat.cluster ?? this.calls.cluster,
      holdsState: () => this.replica?.seat.cluster !== undefined,
      isLoading: () => this.replica !== undefined && this.replica.seat.role === undefined,
      isAdrift: () => this.calls.isAdrift,
      command: (command) => this.isClosed || this.#router.transport.send(command),
      askAgain: (peer) => this.calls.askAgain(peer),
      follow: this.#follow,
      fail,
      send,
    });
    const address = settings.address ?? settings.addresses?.get(id) ?? '';
    const owner = {
      address,
      hasJoin,
      followsList,
      caller: this,
      spaces,
      storage,
      bootstrap,
      forgetAfter,
      send,
      spawn,
      report: this.#hearReplica,
      fail,
    };
    this.replica = replicas.has(id) || settings.address !== undefined ? createReplica?.(owner) : undefined;
    this.#upkeep = createUpkeep?.({ caller: this, seat: this.replica?.seat, hasJoin, voters, spawn, report, fail });
  }

  get replicas(): ReplicaList {
    return this.lists.replicas;
  }

  /** The processor's own actor. */
  get actor(): AnyActorRef {
    return parentOf(this.#self) as AnyActorRef;
  }

  get isClosed(): boolean {
    return this.#router.isClosed;
  }

  /** Returns the handler of the events that `self` receives. */
  start(): Router['handle'] {
    this.#children.add(this.#router.transport);
    this.#router.transport.start();
    register(this.actor, this);
    this.replica?.seat.start();
    this.#upkeep?.start();
    return (event) => this.#router.handle(event);
  }

  /**
   * Makes a child that is stopped with the processor. The caller starts it. A
   * machine's own `spawn` would copy its list of children on every change, and put them in its persisted snapshot.
   */
  readonly spawn = (logic: AnyActorLogic, id: string, input: unknown): AnyActorRef => {
    const child = createActor(logic, { parent: this.#self, id, input });
    const forget = (): void => void this.#children.delete(child);
    this.#children.add(child);
    child.subscribe({ complete: forget, error: forget });
    return child;
  };

  /** A graceful stop waits until all who attached have called the returned function. */
  attach(notify: (notice: Notice) => void): () => void {
    this.#attached.add(notify);
    return () => {
      if (this.#attached.delete(notify)) this.#checkDrained();
    };
  }

  notify(notice: Notice): void {
    for (const notify of [...this.#attached]) if (this.#attached.has(notify)) notify(notice);
  }

  hear(news: News): void {
    this.news.tell(news.topic, news);
  }

  readonly report = (event: ProcessorEvent): void => {
    if (event.type === 'quorum.lost') this.#upkeep?.noteQuorumLost();
    if (event.type === 'waiting') this.calls.noteUnfound(event.reason);
    if (event.type === 'peer.disconnected') this.#upkeep?.noteDisconnected(event.peer);
    if (this.actor.getSnapshot().status === 'active') this.actor.send({ type: 'report', event });
    else if (event.type === 'leadership.lost') emitFrom(this.actor, event);
  };

  drain(): void {
    this.ended ??= new ProcessorStoppedError(this.id);
    const letGo = this.attach(() => undefined);
    this.notify({ type: 'processor.stopping', error: this.ended });
    if (!this.isClosed) this.#upkeep?.leave(() => this.#checkDrained());
    letGo();
  }

  readonly fail = (thrown: unknown): void => {
    if (this.isClosed) return;
    const error = asError(thrown);
    this.close(error);
    this.report({ type: 'failed', reason: error.message });
  };

  close(cause?: Error): void {
    if (this.isClosed) return;
    const error = cause ?? this.ended ?? new ProcessorStoppedError(this.id);
    this.#router.isClosed = true;
    this.ended = error;
    for (const child of [...this.#children]) stopActor(child);
    this.notify({ type: 'processor.stopped', error });
    this.calls.abort(error);
    this.#upkeep?.close();
    this.replica?.close();
    unregister(this);
  }

  readonly #hearReplica = (event: ReplicaEvent): void => {
    if (event.type === 'ready' && this.#hasBeenReady) return;
    this.#hasBeenReady ||= event.type === 'ready';
    this.report(event);
    if (event.type === 'seat.taken') this.lists.dropPrevious();
    if (event.type.startsWith('seat.')) this.#upkeep?.noteSeat();
    // If the other replicas make no quorum, no call can ever succeed again, so none is left waiting.
    if (event.type === 'halted' && this.replicas.without([this.id]).length < this.replicas.quorum) {
      this.close(new StorageError(event.reason));
      this.#checkDrained();
    }
  };

  readonly #follow = (replicas: ReplicaList, roster: Roster): void => {
    this.calls.follow(replicas, roster.cluster);
    this.replica?.seat.follow(roster);
    this.#upkeep?.noteList();
    for (const listener of [...this.listWatchers]) if (this.listWatchers.has(listener)) listener();
  };

  #noteCluster(cluster: string, isChange: boolean): void {
    if (isChange) {
      this.report({ type: 'cluster.changed', cluster });
      this.notify({ type: 'processor.clusterChanged', changedAt: this.changedAt });
    } else if (!this.replica) this.report({ type: 'ready', cluster });
  }

  #checkDrained(): void {
    const { status, value } = this.actor.getSnapshot();
    const isDraining = status === 'active' && value === 'draining';
    const isAwaited = !this.isClosed && (this.#attached.size > 0 || this.#upkeep?.isHandingOver);
    if (isDraining && !isAwaited) this.actor.send({ type: 'drained' });
  }
}

export function runtimeOf(processor: AnyActorRef): Runtime {
  const runtime = passedIn(processor ?? {});
  check(runtime !== undefined, 'expected a started processor, as startProcessor returns');
  return runtime as Runtime;
}

export const findRuntime = (ref: ProcessorRef, asker: AnyActorRef): Runtime | undefined =>
  findCaller(ref, asker) as Runtime | undefined;
