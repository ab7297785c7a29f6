import { check, type Found, idsOf, type Protocol, type Question, quote, type Roster } from '@xstate-elect/communicate';
import type { ProcessorEvent } from '@xstate-elect/processor';
import type { AnyActorLogic, AnyActorRef, InspectionEvent } from 'xstate';
import { Links } from './capacity';
import type { Fault, Letter } from './entries';
import { Host, type HostEnvironment, type Joining } from './host';
import { Jumps } from './jumps';
import { type Delays, Network } from './network';
import { type ListChange, propose } from './propose';
import { asRelease1 } from './release-1';

export interface WorldOptions {
  /** Their ids, or how many: those are called `r0`, `r1` and so on. */
  readonly replicas: number | readonly string[];
  readonly seed?: number;
  readonly protocol?: Protocol;
  /** False starts the replicas empty, so that they must form their cluster. */
  readonly founded?: boolean;
  /** A replica with `'memory'` loses its state in every crash. */
  readonly storage?: 'disk' | 'memory';
  /** The longest that a disk takes to sync, in milliseconds. 0 by default. */
  readonly sync?: number;
  /** The bytes in a millisecond that a link from one host to another carries. No limit by default. */
  readonly bandwidth?: number;
  /** The milliseconds for which each letter and each timer keeps a host busy. 0 by default. */
  readonly stepCost?: number;
  /** @internal How long a register must have been idle before a replica forgets it. */
  readonly forgetAfter?: number;
  /** @internal The floor of each replica, in a founded cluster that has been upgraded. */
  readonly floors?: readonly number[];
  /** @internal The hosts whose letters are those of release 1. With a replica among them, no upgrade happens. */
  readonly outdated?: readonly string[];
  /** @internal Every host has `join` in place of the list, so the cluster chooses its own voters. */
  readonly joining?: Joining;
  /** @internal What the wall clocks say at the start. 0 by default. */
  readonly epoch?: number;
  /** Keep a `log` of all that happens. */
  readonly record?: boolean;
  readonly inspect?: (processor: string, event: InspectionEvent) => void;
}

export interface WorldHooks {
  /** Decides the delays of each new letter. By default all take 1 ms. */
  route?(letter: Letter): Delays;
  /** A processor has begun a quorum call. */
  asked?(id: string, question: Question, among?: readonly string[]): void;
  reported?(id: string, event: ProcessorEvent): void;
  faulted?(fault: Fault): void;
  /** A processor has decided a list, or has heard of one. */
  adopted?(id: string, roster: Roster): void;
}

export function checkCount(what: string, count: unknown, most: number): number {
  const fits = typeof count === 'number' && Number.isInteger(count) && count >= 1 && count <= most;
  check(fits, `${what} must be a whole number from 1 to ${most}`);
  return count;
}

export const replicaIds = (count: number): string[] => Array.from({ length: count }, (_, index) => `r${index}`);

/** Real processors on a simulated network, in virtual time. Nothing happens but by its methods. */
export class World extends Network {
  /** The list that it began with. */
  readonly replicas: readonly string[];
  /** @internal The latest list that any host has known. Undefined while that is the one that it began with. */
  roster: Roster | undefined;
  /** @internal */
  readonly joining: Joining | undefined;
  /** @internal */
  readonly outdated: readonly string[];
  /** @internal */
  hooks: WorldHooks = {};
  /** @internal */
  readonly epoch: number;
  /** @internal */
  readonly jumps = new Jumps();
  readonly #environment: HostEnvironment;
  readonly #hosts = new Map<string, Host>();
  readonly #links: Links | undefined;
  #sides = new Map<string, number>();
  #isOpen: boolean;

  constructor(options: WorldOptions) {
    super(options.record ?? false);
    const { replicas, seed = 1, protocol = 'fast', founded = true, storage = 'disk', sync = 0 } = options;
    const { bandwidth, stepCost = 0 } = options;
    check(stepCost >= 0 && Number.isFinite(stepCost), 'a step must cost 0 or more milliseconds');
    check(Number.isSafeInteger(seed), 'the seed must be a whole number');
    check(protocol === 'fast' || protocol === 'paper', 'the protocol must be "fast" or "paper"');
    this.replicas = typeof replicas === 'number' ? replicaIds(replicas) : replicas;
    this.#links = bandwidth === undefined ? undefined : new Links(bandwidth);
    this.outdated = options.outdated ?? [];
    this.joining = options.joining;
    this.epoch = options.epoch ?? 0;
    this.#environment = {
      epoch: this.epoch,
      queue: this.queue,
      replicas: [...this.replicas].sort(),
      outdated: this.outdated,
      joining: this.joining,
      inspect: options.inspect,
      forgetAfter: options.forgetAfter,
      seed,
      protocol,
      storage,
      sync,
      stepCost,
      post: (from, to, message) => this.#isOpen && this.post(from, to, message),
      find: (id, answer) => this.after(1, () => answer(this.#foundBy(id))),
      adopted: (id, roster) => {
        if (roster.epoch > (this.roster?.epoch ?? 0)) {
          this.roster = roster;
          this.note({ type: 'listed', id, epoch: roster.epoch, voters: this.voters });
        }
        this.hooks.adopted?.(id, roster);
      },
      asked: (id, question, among) => this.hooks.asked?.(id, question, among),
      reported: (id, event) => {
        const isFirstVote = event.type === 'ready' && !this.roster && this.replicas.includes(id);
        if (this.#isOpen && (isFirstVote || event.type === 'seat.taken')) this.note({ type: 'voting', id });
        this.hooks.reported?.(id, event);
      },
    };
    // The greetings of an already founded cluster are dropped, as if they had been exchanged before the run.
    this.#isOpen = !founded || this.joining !== undefined;
    if (founded && this.joining) {
      const members = this.replicas.map((id) => ({ id, address: id, incarnation: id }));
      this.roster = { cluster: 'founded', epoch: 1, members, previous: [], isManaged: true, replaces: [] };
    }
    for (const [place, id] of this.replicas.entries()) {
      if (founded) this.host(id).found(options.floors?.[place], this.roster);
      this.host(id).start();
    }
    this.#isOpen = true;
  }

  /** @internal */
  get hosts(): Iterable<Host> {
    return this.#hosts.values();
  }

  /** @internal The ids in the latest list. */
  get voters(): readonly string[] {
    return this.roster ? idsOf(this.roster.members).sort() : this.replicas;
  }

  /** @internal An id that is no replica's is a guest's, which is down until it is started. */
  host(id: string): Host {
    const host = this.#hosts.get(id) ?? new Host(id, this.#environment);
    if (host.life === 0) this.#hosts.set(id, host);
    return host;
  }

  /** @internal */
  start(id: string): void {
    if (this.host(id).life === 0) this.host(id).start();
  }

  /** @internal An actor on that host's clock, which dies in its crash. `input` gets `processor`. Subscribe, and then start it. */
  run(id: string, logic: AnyActorLogic, input?: object): AnyActorRef {
    this.start(id);
    const host = this.host(id);
    check(host.state === 'up', `${quote(id)} is ${host.state}, so it cannot run anything`);
    return host.create(logic, { processor: host.processor, ...input });
  }

  /** @internal Starts a new host with `join` and, unless it is a guest, with an address and a disk. */
  join(id: string, joining: Joining = {}): void {
    check(this.host(id).life === 0, `${quote(id)} has been started before`);
    this.host(id).join(joining);
    this.note({ type: 'joining', id });
    this.start(id);
    this.settle();
  }

  /** @internal Stops its processor gracefully, which may take time, and then by default retires the host. */
  leave(id: string, stopped = (): void => this.retire(id)): void {
    const host = this.host(id);
    const { processor, life } = host;
    if (host.state !== 'up') return;
    this.note({ type: 'leaving', id });
    processor?.subscribe({
      complete: () => host.state === 'up' && this.after(0, () => host.life === life && stopped()),
      error: () => undefined,
    });
    processor?.send({ type: 'stop' });
    this.settle();
  }

  /** @internal Crashes it, and takes it from behind the name that others join. */
  retire(id: string): void {
    this.crash(id);
    this.host(id).isBehindName = false;
    this.note({ type: 'retired', id });
  }

  /** @internal Has that host change the list by hand. Those that are added must have been started with `join`. */
  change(id: string, { add = [], remove = [] }: ListChange, done: (error?: Error) => void = () => undefined): void {
    this.start(id);
    const { state, processor } = this.host(id);
    check(state === 'up' && processor !== undefined, `${quote(id)} is ${state}, so it cannot change the list`);
    this.note({ type: 'proposing', id, add, remove });
    propose(processor, { add, remove }, done);
    this.settle();
  }

  crash(id: string): void {
    if (this.host(id).state === 'down') return;
    this.#applyFault({ type: 'crashed', id }, () => this.host(id).crash());
  }

  /** Crashes it first if it is up. */
  restart(id: string, { wipe = false } = {}): void {
    this.crash(id);
    this.#applyFault({ type: 'restarted', id, wipe }, () => {
      if (wipe) this.host(id).wipe();
      this.host(id).start();
    });
  }

  /** Its disk fails its next write or sync, which halts the replica until it restarts. */
  breakDisk(id: string): void {
    const { disk, state } = this.host(id);
    if (this.#environment.storage === 'memory' || state === 'down' || disk?.state !== 'sound') return;
    this.#applyFault({ type: 'diskBroken', id }, () => {
      disk.state = 'failing';
    });
  }

  /** Its event loop is blocked, and its clocks run on. */
  pause(id: string): void {
    if (this.host(id).state === 'up') this.#applyFault({ type: 'paused', id }, () => this.host(id).suspend('paused'));
  }

  /** As `pause`, and its monotonic clock stops too. */
  sleep(id: string): void {
    if (this.host(id).state === 'up') this.#applyFault({ type: 'slept', id }, () => this.host(id).suspend('asleep'));
  }

  resume(id: string): void {
    const host = this.host(id);
    if (host.state === 'paused' || host.state === 'asleep')
      this.#applyFault({ type: 'resumed', id }, () => host.resume());
  }

  /** Its clocks run at this rate from now on: 1.01 is 1% fast. */
  drift(id: string, rate: number): void {
    check(rate > 0 && Number.isFinite(rate), "a clock's rate must be above 0");
    this.#applyFault({ type: 'drifted', id, rate }, () => this.host(id).clock.adjust({ rate }));
  }

  /** Sets its wall clock forward or back. */
  jump(id: string, by: number): void {
    this.jumps.note(id, by, true);
    this.#applyFault({ type: 'jumped', id, by }, () => this.host(id).clock.adjust({ jump: by }));
  }

  /** @internal Sets every wall clock forward, which ages what is stored at no cost. */
  skip(by: number): void {
    this.#applyFault({ type: 'skipped', by }, () => {
      for (const { id, clock } of this.#hosts.values()) {
        this.jumps.note(id, by, false);
        clock.adjust({ jump: by });
      }
    });
  }

  /** Lets letters pass only within each group. The ids that no group names form one more. */
  partition(...groups: (readonly string[])[]): void {
    const before = this.#sides;
    if (before.size === 0 && groups.length === 0) return;
    this.#applyFault({ type: 'partitioned', groups }, () => {
      this.#sides = new Map(groups.flatMap((group, side) => group.map((id) => [id, side] as const)));
      for (const host of this.#hosts.values()) {
        const regained = (peer: string): boolean =>
          before.get(host.id) !== before.get(peer) && this.reaches(host.id, peer);
        for (const peer of host.peers.filter(regained)) host.notify({ type: 'connected', peer });
      }
    });
  }

  heal(): void {
    this.partition();
  }

  reaches(from: string, to: string): boolean {
    return this.#sides.size === 0 || this.#sides.get(from) === this.#sides.get(to);
  }

  /** @internal Processors are known by id throughout a process, so every world must be stopped. */
  stop(): void {
    this.#isOpen = false;
    this.hooks = {};
    for (const host of this.#hosts.values()) if (host.state !== 'down') host.crash();
  }

  #foundBy(seeker: string): Found {
    const named = [...this.#hosts.values()].filter(({ isBehindName }) => isBehindName);
    const answers = ({ id, state }: Host): boolean => state === 'up' && this.reaches(seeker, id);
    return {
      peers: named.filter(answers).map(({ id }) => ({ id, address: id })),
      missing: named.filter((host) => !answers(host)).map(({ id }) => ({ address: id, reason: 'no answer' })),
    };
  }

  #applyFault(fault: Fault, act: () => void): void {
    this.settle();
    this.note(fault);
    act();
    this.hooks.faulted?.(fault);
    this.settle();
  }

  protected delaysOf(letter: Letter): Delays {
    const delays = this.hooks.route?.(letter) ?? 1;
    if (!this.#links) return delays;
    const onLink = this.#links.carry(letter);
    return [delays].flat().map((ms) => ms + onLink);
  }

  protected canArrive({ from, to }: Letter): boolean {
    return (this.#hosts.get(to)?.state ?? 'down') !== 'down' && this.reaches(from, to);
  }

  protected arrive({ from, to, message }: Letter): void {
    const isOld = this.outdated.includes(from) || this.outdated.includes(to);
    if (isOld && message.type === 'list') return;
    this.host(to).notify({ type: 'received', from, messages: [isOld ? asRelease1(message) : message] });
  }
}
