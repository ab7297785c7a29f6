import {
  CHECKPOINT,
  type Checkpoint,
  type Found,
  fenceKey,
  type ReadRequest,
  type WriteRequest,
} from '@xstate-elect/checkpoint';
import { type Clock, LIMITS, newParticipant, scopeFor } from '@xstate-elect/communicate';
import type { TimedTerm } from '@xstate-elect/leadership';
import type { Runtime } from '@xstate-elect/processor';
import type { ActorRefFrom } from 'xstate';
import type { Parcel, ShownState } from '../letters';
import { type Address, actorName, fieldsOf, shardName, shardOf } from '../names';
import type { Definition } from '../options';
import { Post } from '../post';
import { report } from '../report';
import type { ReadEstimate } from './budget';
import { DueIndex } from './due-index';
import { Mailroom } from './mailroom';
import { Population } from './population';
import type { Step } from './record';
import { type Home, Resident } from './resident';
import { type ShardEffects, shardMachine } from './shard-machine';
import { Writes } from './writes';

/** What all the shards of one host share. */
export interface Hosting {
  readonly runtime: Runtime;
  readonly address: Address;
  readonly definition: Definition;
  readonly shards: number;
  readonly lease: number;
  readonly grace: number;
  readonly idle: number;
  readonly estimate: ReadEstimate;
  inputOf(id: string): unknown;
  /** Runs code in the async context of whoever started the host. */
  inContext(task: () => void): void;
  awaitsNewerHost(): boolean;
}

const LONGEST_TIDY_PERIOD = 1000;
const SHORTEST_TIDY_PERIOD = 10;
/** A singleton has nothing to tidy. */
const NEVER = LIMITS.timeout;

const FULL = `the replicas hold their limit of ${LIMITS.entities} keys or ${LIMITS.storedLength} characters of state`;

/** One term of one shard: it joins the statechart that reads and writes to the actors that run. */
export class Shard implements ShardEffects, Home {
  readonly clock: Clock;
  readonly token: number;
  readonly #hosting: Hosting;
  readonly #term: TimedTerm;
  readonly #post: Post;
  readonly #writes: Writes;
  readonly #index = new DueIndex((page) => this.#writes.addPage(page));
  readonly #population: Population;
  readonly #mailroom: Mailroom;
  readonly #chart: ActorRefFrom<typeof shardMachine>;
  readonly #tidyPeriod: number;
  readonly #onEnd: (error: unknown) => void;
  readonly #close: () => void;
  /** The pages of the index that have yet to be read. */
  #pages: string[];
  /** The ids that the read under way is for. None, if it is for pages. */
  #reading: string[] | undefined;
  #phase: 'takingOver' | 'serving' | 'handingOver' | 'flushing' | 'ended' = 'takingOver';
  /** Those that have changed since the last write began. */
  readonly #changed = new Set<Resident>();
  /** Asked for in the middle of a step, whose change is not known to `#writes` yet. */
  readonly #actWhenStored: (() => void)[] = [];
  #repayRead: (() => void) | undefined;
  #repayWrite: (() => void) | undefined;
  #steps = 0;
  #isFull = false;

  constructor(hosting: Hosting, term: TimedTerm, onEnd: (error: unknown) => void) {
    const { runtime, address, idle, grace } = hosting;
    const name = shardName(address, term.name ?? 0);
    this.clock = runtime.clock;
    this.token = term.token;
    this.#hosting = hosting;
    this.#term = term;
    this.#onEnd = onEnd;
    this.#post = Post.of(runtime);
    this.#writes = new Writes(term.token);
    this.#population = new Population(this.clock, this.#index);
    this.#mailroom = new Mailroom(this.#post, this.#writes, (id) => this.#population.find(id));
    this.#pages = address.isSingleton ? [] : this.#index.names;
    if (address.isSingleton) this.#population.wanted.add('');
    this.#tidyPeriod = address.isSingleton
      ? NEVER
      : Math.min(LONGEST_TIDY_PERIOD, Math.max(SHORTEST_TIDY_PERIOD, idle / 2));
    const scope = scopeFor(newParticipant(runtime), CHECKPOINT, fenceKey(name));
    this.#chart = runtime.spawn(shardMachine, 'shard', { scope, effects: this, tidyPeriod: this.#tidyPeriod, grace });
    this.#close = this.#post.open(name, (parcel: Parcel) => this.#receive(parcel));
  }

  start(): void {
    this.#term.signal.addEventListener('abort', () => this.#leave());
    this.#chart.subscribe({ complete: () => this.end(), error: (error) => this.end(error) });
    this.#chart.start();
  }

  get definition(): Definition {
    return this.#hosting.definition;
  }

  get inspect(): Runtime['inspect'] {
    return this.#hosting.runtime.inspect;
  }

  get runsMachines(): boolean {
    return this.#phase !== 'flushing' && this.#phase !== 'ended';
  }

  get hasReads(): boolean {
    return this.#wantsToRead && this.#post.budget.hasRoom;
  }

  get hasWrites(): boolean {
    return this.#wantsToWrite && this.#post.budget.hasRoom;
  }

  get hasMarkers(): boolean {
    return this.#population.hasMarkers;
  }

  beginRead(): ReadRequest {
    const { estimate } = this.#hosting;
    const ids: string[] = [];
    const most = this.#pages.length > 0 ? 0 : estimate.mostNames;
    for (const id of this.#population.wanted) {
      if (ids.length === most) break;
      ids.push(id);
    }
    this.#reading = ids;
    this.#repayRead = this.#post.budget.spend(estimate.lengthOf(ids.length));
    return { op: 'read', token: this.token, names: [...this.#pages, ...ids.map(actorName)] };
  }

  finishRead(answer: Found): void {
    const { found, horizon, isFull } = answer;
    const ids = this.#reading ?? [];
    if (ids.length > 0) this.#hosting.estimate.note(answer);
    this.#repayRead?.();
    this.work(() => {
      this.#reading = undefined;
      this.#isFull = isFull;
      for (const [place, checkpoint] of found.entries()) {
        const id = ids[place];
        if (id !== undefined) this.#admit(id, checkpoint, horizon);
        else {
          const page = this.#pages.shift() as string;
          if (checkpoint) this.#index.load(page, checkpoint.value, this.#isUnsettled(checkpoint));
        }
      }
      if (this.#pages.length > 0) return;
      this.#mailroom.retry();
      if (this.#phase !== 'takingOver') return;
      this.#phase = 'serving';
      this.#chart.send({ type: 'tookOver' });
    });
  }

  beginWrite(): WriteRequest {
    for (const { id, wake } of this.#changed) this.#index.lower(id, wake);
    this.#changed.clear();
    const request = this.#writes.begin(this.#population.beginPurge());
    this.#repayWrite = this.#post.budget.spend(request.values.reduce((sum, [, value]) => sum + value.length, 0));
    return request;
  }

  finishWrite(isFull: boolean): void {
    this.#isFull = isFull;
    this.#repayWrite?.();
    this.work(() => this.#writes.finish());
  }

  tidy(): void {
    const { address, idle } = this.#hosting;
    if (!address.isSingleton && this.#phase === 'serving')
      this.work(() => this.#population.tidy(idle, this.#tidyPeriod, this.#mailroom.awaitedIds));
  }

  beginConfirming(): WriteRequest {
    return this.#writes.repeat(this.#population.beginConfirming());
  }

  finishConfirming(): void {
    this.work(() => this.#population.finishConfirming());
  }

  end(error?: unknown): void {
    if (this.#phase === 'ended') return;
    this.#phase = 'ended';
    this.#close();
    this.#repayRead?.();
    this.#repayWrite?.();
    this.#stopMachines();
    this.#onEnd(error);
  }

  inputOf(id: string): unknown {
    return this.#hosting.inputOf(id);
  }

  actorIdOf(id: string): string {
    return id || this.#hosting.address.key;
  }

  newId(): string {
    return `x:${this.token}.${++this.#steps}`;
  }

  nextStep(): number {
    return ++this.#steps;
  }

  work(task: () => void): void {
    // The lease is no matter of safety here, but a machine that has lost it should not go on acting.
    if (this.#phase === 'ended' || !this.#term.isLeader()) return;
    this.#post.during(() => {
      this.#hosting.inContext(task);
      this.#post.afterwards(this.#commandChart);
    });
  }

  whenStored(callback: (token: number) => void): void {
    this.work(() => this.#actWhenStored.push(() => callback(this.token)));
  }

  lackOfRoom(id: string, step: Step, last: Step): string | undefined {
    const grows = (step.snapshot?.length ?? 0) > (last.snapshot?.length ?? 0);
    if (this.#isFull && grows) return FULL;
    return step.wake === null || this.#index.hasRoomFor(id) ? undefined : 'too many entities of its shard have timers';
  }

  noteChanged(resident: Resident): void {
    if (!this.#hosting.address.isSingleton) this.#changed.add(resident);
    this.#writes.addActor(resident);
  }

  publish(resident: Resident, state: ShownState, emitted: readonly string[]): void {
    this.#mailroom.publish(resident, state, emitted, this.clock.now());
  }

  awaitsNewerHost(): boolean {
    return this.#hosting.awaitsNewerHost();
  }

  reportFailure(id: string, reason: string): void {
    const { runtime, address } = this.#hosting;
    report(runtime, { type: 'actor.failed', ...fieldsOf(address, id), reason });
  }

  #receive(parcel: Parcel): void {
    const { address, shards } = this.#hosting;
    const isOurs = parcel.items.every(({ id }) =>
      address.isSingleton ? id === '' : shardOf(id, shards) === this.#term.name,
    );
    const isWelcome =
      this.#phase === 'takingOver' || this.#phase === 'serving' || (this.#phase === 'handingOver' && parcel.isClosing);
    if (isOurs && isWelcome) this.work(() => this.#mailroom.receive(parcel));
  }

  /** Whether a later leader might read something else. With one replica, there is nothing else to read. */
  #isUnsettled(checkpoint: Checkpoint | null): boolean {
    const { ids, epoch } = this.#hosting.runtime.replicas;
    // A list that has changed may have been longer when it was read.
    return checkpoint?.token !== this.token && (ids.length > 1 || epoch > 0);
  }

  #admit(id: string, checkpoint: Checkpoint | null, horizon: number): void {
    const resident = new Resident(this, id, checkpoint?.value, horizon);
    this.#population.wanted.delete(id);
    this.#population.residents.set(id, resident);
    // "Nothing stored" is written back too, so that a write which reached only a minority cannot surface later.
    if (resident.isReadable && this.#isUnsettled(checkpoint)) resident.noteChanged();
    resident.resume(this.#hosting.address.isSingleton);
  }

  #leave(): void {
    if (this.#phase === 'ended') return;
    const canFinish = this.#phase === 'serving' && this.#term.isLeader();
    if (!canFinish) {
      this.#chart.send({ type: 'lapsed' });
      return;
    }
    this.#phase = 'handingOver';
    this.#chart.send({ type: 'handOver' });
    this.work(() => this.#mailroom.dropWaiting());
  }

  /** Tells the statechart what there is to do. */
  readonly #commandChart = (): void => {
    for (const act of this.#actWhenStored.splice(0)) this.#writes.whenStored(act);
    if (this.#phase === 'handingOver' && this.#mailroom.isEmpty) {
      this.#phase = 'flushing';
      this.#stopMachines();
    }
    if (this.#phase === 'ended' || this.#chart.getSnapshot().status !== 'active') return;
    const wantsTo = this.#wantsToRead || this.#wantsToWrite;
    if (wantsTo && this.#post.budget.hasRoom) this.#chart.send({ type: 'work' });
    // The event may wait in the statechart's mailbox, and find the room gone.
    if (wantsTo) this.#post.budget.whenThereIsRoom(this.#wake);
    else if (this.#phase === 'flushing' && !this.#writes.isUnderWay) this.#chart.send({ type: 'handedOver' });
  };

  readonly #wake = (): void => this.#post.during(() => this.#post.afterwards(this.#commandChart));

  get #wantsToRead(): boolean {
    return !this.#reading && this.#pages.length + this.#population.wanted.size > 0;
  }

  get #wantsToWrite(): boolean {
    return !this.#writes.isUnderWay && (this.#writes.hasWork || this.#population.hasPurge);
  }

  #stopMachines(): void {
    for (const resident of this.#population.residents.values()) resident.stop();
  }
}
