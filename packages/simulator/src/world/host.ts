import type { Found, Message, Protocol, Question, Roster, TransportEvent } from '@xstate-elect/communicate';
import { processorMachine } from '@xstate-elect/leadership';
import { type Processor, type ProcessorEvent, runtimeOf, type SimulatedOptions } from '@xstate-elect/processor';
import { FLOOR } from '@xstate-elect/replica';
import { type AnyActorLogic, type AnyActorRef, createActor, type InspectionEvent } from 'xstate';
import { type Random, stream } from '../random';
import { Lane } from './capacity';
import { DriftingClock } from './clock';
import { Disk } from './disk';
import type { EventQueue } from './event-queue';
import { Port } from './port';

/** What a host needs of its world. */
export interface HostEnvironment {
  readonly queue: EventQueue;
  readonly seed: number;
  readonly replicas: readonly string[];
  readonly outdated: readonly string[];
  readonly joining: Joining | undefined;
  readonly protocol: Protocol;
  readonly storage: 'disk' | 'memory';
  readonly epoch: number;
  readonly sync: number;
  readonly stepCost: number;
  readonly forgetAfter: number | undefined;
  readonly inspect: ((id: string, event: InspectionEvent) => void) | undefined;
  post(from: string, to: string, message: Message): void;
  find(id: string, answer: (found: Found) => void): void;
  adopted(id: string, roster: Roster): void;
  asked(id: string, question: Question, among: readonly string[] | undefined): void;
  reported(id: string, event: ProcessorEvent): void;
}

/** How a host that starts with `join` takes part. Its address is its id. */
export interface Joining {
  /** It has no address, and so never votes. */
  readonly isGuest?: boolean;
  readonly voters?: number;
}

/** One simulated computer: its clocks and disk, and the processor that it runs from a start to a crash. */
export class Host {
  readonly id: string;
  readonly clock: DriftingClock;
  state: 'up' | 'paused' | 'asleep' | 'down' = 'down';
  /** Whether it is a replica that has the state to vote with, up or not. */
  voting = false;
  /** How often it has been started. */
  life = 0;
  processor: Processor | undefined;
  disk: Disk | undefined;
  /** Options that its processor starts with, in place of the simulated ones. */
  overrides: Partial<SimulatedOptions> = {};
  /** Undefined if it is given the list. */
  joining: Joining | undefined;
  /** Whether the name that others join leads to it, up or not. */
  isBehindName: boolean;
  readonly #world: HostEnvironment;
  readonly #random: Random;
  #eventLoop = new Lane();
  #actors: AnyActorRef[] = [];
  #port: Port | undefined;
  #timers: (() => void)[] = [];
  #inbox: TransportEvent[] = [];

  constructor(id: string, world: HostEnvironment) {
    this.id = id;
    this.#world = world;
    this.#random = stream(world.seed, `host ${id}`);
    this.clock = new DriftingClock(world.queue, (act) => this.#inTurn(() => this.#whenRunning(act)), world.epoch);
    this.isBehindName = world.replicas.includes(id);
    this.joining = world.joining && { ...world.joining, isGuest: !this.isBehindName };
    if (world.storage === 'disk' && this.isBehindName) this.disk = this.#newDisk();
  }

  /** Whom its transport has been told to reach. */
  get peers(): readonly string[] {
    return this.#port?.peers ?? this.#world.replicas;
  }

  /** From its next start on, it has `join` in place of the list. */
  join(joining: Joining): void {
    this.joining = joining;
    this.isBehindName = !joining.isGuest;
    if (this.#world.storage === 'disk' && this.isBehindName) this.disk ??= this.#newDisk();
  }

  /** Whether it is up but votes no more, since its disk has failed. */
  get isHalted(): boolean {
    return this.state !== 'down' && this.disk?.state === 'failed';
  }

  /** Gives it the stored record of a founder, which saves a run the forming of its cluster. */
  found(floor: number | undefined, roster: Roster | undefined): void {
    const { protocol, replicas } = this.#world;
    const founding = { cluster: 'founded', founders: replicas };
    this.disk ??= new Disk(this.#random, undefined);
    this.disk.synced.set('replica', {
      protocol,
      replicas,
      incarnation: this.id,
      founding,
      lives: [],
      reserved: [],
      ...(roster && { roster, epoch: roster.epoch }),
    });
    if (floor !== undefined) this.disk.synced.set(FLOOR, floor);
  }

  start(): void {
    const { id, clock } = this;
    const world = this.#world;
    const life = ++this.life;
    let ids = 0;
    this.#port = new Port(
      {
        post: (to, message) => this.state !== 'down' && world.post(id, to, message),
        find: (answer) => world.find(id, answer),
        notify: (event) => life === this.life && this.notify(event),
      },
      !world.outdated.includes(id),
    );
    const { joining } = this;
    // One that was retired is back.
    this.isBehindName = joining ? !joining.isGuest : world.replicas.includes(id);
    const place = joining
      ? { join: ['cluster'], address: joining.isGuest ? undefined : id, voters: joining.voters }
      : { replicas: world.replicas };
    const input = {
      id,
      ...place,
      protocol: world.protocol,
      transport: this.#port.transport,
      storage: this.disk,
      forgetAfter: world.forgetAfter,
      clock,
      inspect: this.#inspector(),
      random: stream(world.seed, `coins ${id} ${life}`),
      newId: () => `${id}${life > 1 ? `~${life}` : ''}:${++ids}`,
      ...this.overrides,
    };
    this.state = 'up';
    clock.adjust({ reboot: true, asleep: false });
    const processor = createActor(processorMachine, { id, input, inspect: this.#inspector() });
    this.processor = processor;
    processor.on('*', (event) => {
      if (event.type === 'ready') this.voting = world.replicas.includes(id);
      else if (event.type.startsWith('seat.')) this.voting = event.type === 'seat.taken';
      world.reported(id, event);
    });
    processor.subscribe({ error: (error) => world.reported(id, { type: 'failed', reason: String(error) }) });
    processor.start();
    // Not the transport's sends: a replica asks itself without one.
    const { calls, lists } = runtimeOf(processor);
    const open = calls.open.bind(calls);
    calls.open = (question, listener, timing) => {
      world.asked(id, question, timing.among?.ids);
      return open(question, listener, timing);
    };
    const adopt = lists.adopt.bind(lists);
    lists.adopt = (roster) => {
      world.adopted(id, roster);
      adopt(roster);
    };
  }

  /** An actor that keeps this host's time and dies with it. The caller starts it. */
  create(logic: AnyActorLogic, input: unknown): AnyActorRef {
    const id = (logic as { id?: string }).id;
    const actor = createActor(logic, { id, input, clock: this.clock, inspect: this.#inspector() });
    this.#actors.push(actor);
    return actor;
  }

  notify(event: TransportEvent): void {
    if (this.state === 'up') this.#inTurn(() => this.#take(event));
    else this.#take(event);
  }

  crash(): void {
    this.state = 'down';
    this.#eventLoop = new Lane();
    this.#timers = [];
    this.#inbox = [];
    for (const actor of this.#actors.splice(0)) actor.stop();
    this.processor?.stop();
    if (this.#world.storage === 'memory') this.wipe();
  }

  wipe(): void {
    this.voting = false;
    this.disk = this.disk && this.#world.storage === 'disk' ? this.#newDisk() : undefined;
  }

  suspend(state: 'paused' | 'asleep'): void {
    this.state = state;
    this.clock.adjust({ asleep: state === 'asleep' });
  }

  /** Runs what came due meanwhile. Like a real event loop, it may take its letters or its timers first. */
  resume(): void {
    this.state = 'up';
    this.clock.adjust({ asleep: false });
    const timers = this.#timers.splice(0);
    const letters = this.#inbox.splice(0).map((event) => () => this.notify(event));
    for (const act of this.#random() < 0.5 ? [...timers, ...letters] : [...letters, ...timers]) act();
  }

  #inspector(): ((event: InspectionEvent) => void) | undefined {
    const { inspect } = this.#world;
    return inspect && ((event) => inspect(this.id, event));
  }

  #take(event: TransportEvent): void {
    if (this.state === 'up') this.#port?.take(event);
    else if (this.state !== 'down') this.#inbox.push(event);
  }

  /** Once the steps before it have taken their time, unless the host has crashed by then. */
  #inTurn(step: () => void): void {
    const { queue, stepCost } = this.#world;
    const eventLoop = this.#eventLoop;
    const wait = eventLoop.book(queue.now, stepCost);
    if (wait === 0) step();
    else queue.add(queue.now + wait, false, () => eventLoop === this.#eventLoop && step());
  }

  #whenRunning(act: () => void): void {
    if (this.state === 'up') act();
    else if (this.state !== 'down') this.#timers.push(act);
  }

  #newDisk(): Disk {
    const { queue, sync } = this.#world;
    const later = (finish: () => void): void =>
      void queue.add(queue.now + sync * this.#random(), true, () => this.#whenRunning(finish));
    return new Disk(this.#random, sync > 0 ? later : undefined);
  }
}
