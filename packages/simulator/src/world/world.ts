import {
  check,
  LIMITS,
  type Message,
  type ProcessorEvent,
  type ProcessorMachine,
  type Protocol,
  quote,
} from '@xstate-elect/communicate';
import type { Question } from '@xstate-elect/communicate/calls';
import { processorMachine } from '@xstate-elect/leadership';
import type { AnyActorLogic, AnyActorRef, InspectionEvent } from 'xstate';
import { Agenda, type Task } from './agenda';
import type { Entry, Fault, Letter, Note } from './entries';
import { Host, type Surroundings } from './host';

export interface WorldOptions {
  /** How many. They are called `r0`, `r1` and so on. */
  readonly replicas: number;
  readonly seed?: number;
  readonly protocol?: Protocol;
  /** False starts the replicas empty, so that they must form their cluster. */
  readonly founded?: boolean;
  /** A replica with `'memory'` loses its state in every crash. */
  readonly storage?: 'disk' | 'memory';
  /** The longest that a disk takes to sync, in milliseconds. 0 by default. */
  readonly sync?: number;
  /** Keep a `log` of all that happens. */
  readonly record?: boolean;
  readonly inspect?: (processor: string, event: InspectionEvent) => void;
  /** Runs in place of `processorMachine`. */
  readonly processor?: ProcessorMachine;
}

/** A letter's delay in milliseconds, or one for each copy: none loses it, and Infinity holds it. */
export type Fate = number | readonly number[];

export interface Watchers {
  /** Decides the fate of each new letter. By default all take 1 ms. */
  route?(letter: Letter): Fate;
  /** A processor has begun a quorum call. */
  asked?(id: string, question: Question): void;
  reported?(id: string, event: ProcessorEvent): void;
  faulted?(fault: Fault): void;
}

interface Posted extends Letter {
  due: number;
  task: Task | undefined;
}

export function checkCount(what: string, count: unknown, most: number): number {
  const fits = typeof count === 'number' && Number.isInteger(count) && count >= 1 && count <= most;
  check(fits, `${what} must be a whole number from 1 to ${most}`);
  return count;
}

export const replicaIds = (count: number): string[] => Array.from({ length: count }, (_, index) => `r${index}`);

/** Real processors on a simulated network, in virtual time. Nothing happens but by its methods. */
export class World {
  readonly replicas: readonly string[];
  readonly log: Entry[] = [];
  watchers: Watchers = {};
  /** How many messages the processors have sent. */
  sent = 0;
  readonly #agenda = new Agenda();
  readonly #surroundings: Surroundings;
  readonly #hosts = new Map<string, Host>();
  readonly #inFlight = new Set<Posted>();
  readonly #records: boolean;
  #unrouted: Posted[] = [];
  #sides = new Map<string, number>();
  #letters = 0;
  #isOpen: boolean;

  constructor(options: WorldOptions) {
    const { seed = 1, protocol = 'fast', founded = true, storage = 'disk', sync = 0 } = options;
    check(Number.isSafeInteger(seed), 'the seed must be a whole number');
    check(protocol === 'fast' || protocol === 'paper', 'the protocol must be "fast" or "paper"');
    this.replicas = replicaIds(checkCount('replicas', options.replicas, LIMITS.replicas));
    this.#records = options.record ?? false;
    this.#surroundings = {
      agenda: this.#agenda,
      replicas: [...this.replicas].sort(),
      machine: options.processor ?? processorMachine,
      inspect: options.inspect,
      seed,
      protocol,
      storage,
      sync,
      post: (from, to, message) => this.#post(from, to, message),
      asked: (id, question) => this.watchers.asked?.(id, question),
      reported: (id, event) => {
        if (event.type === 'ready' && this.#isOpen && this.replicas.includes(id)) this.note({ type: 'voting', id });
        this.watchers.reported?.(id, event);
      },
    };
    // A cluster that is already founded has greeted itself before the world begins.
    this.#isOpen = !founded;
    for (const id of this.replicas) {
      if (founded) this.host(id).found();
      this.host(id).start();
    }
    this.#isOpen = true;
  }

  /** True time, in milliseconds. */
  get now(): number {
    return this.#agenda.now;
  }

  get inFlight(): ReadonlySet<Letter> {
    return this.#inFlight;
  }

  get hosts(): Iterable<Host> {
    return this.#hosts.values();
  }

  /** When the next thing is due. Infinity if nothing is. */
  get nextAt(): number {
    this.#settle();
    return this.#agenda.peek()?.at ?? Number.POSITIVE_INFINITY;
  }

  /** An id that is no replica's is a guest's, which is down until it is started. */
  host(id: string): Host {
    const host = this.#hosts.get(id) ?? new Host(id, this.#surroundings);
    if (host.life === 0) this.#hosts.set(id, host);
    return host;
  }

  start(id: string): void {
    if (this.host(id).life === 0) this.host(id).start();
  }

  /** An actor on that host's clock, which dies in its crash. `input` gets `processor`. Subscribe, and then start it. */
  run(id: string, logic: AnyActorLogic, input?: object): AnyActorRef {
    this.start(id);
    const host = this.host(id);
    check(host.state === 'up', `${quote(id)} is ${host.state}, so it cannot run anything`);
    return host.create(logic, { processor: host.processor, ...input });
  }

  /** Does the next thing that is due, however far off. False if there is none. */
  step(): boolean {
    if (this.nextAt === Number.POSITIVE_INFINITY) return false;
    this.#agenda.runNext();
    this.#settle();
    return true;
  }

  advance(ms: number): void {
    check(ms >= 0 && Number.isFinite(ms), 'time can only advance by a finite number of milliseconds');
    const until = this.now + ms;
    while (this.nextAt <= until) this.step();
    this.#agenda.now = until;
  }

  after(ms: number, act: () => void): void {
    this.at(this.now + ms, act);
  }

  at(time: number, act: () => void): void {
    this.#agenda.add(time, false, act);
  }

  /** Now, and out of turn. A letter that meets a partition or a host that is down is lost. */
  deliver(letter: Letter): void {
    const { from, to, message } = letter;
    const host = this.#hosts.get(to);
    const arrives = host && host.state !== 'down' && this.reaches(from, to);
    if (!this.#takeOut(letter, arrives ? 'delivered' : 'dropped') || !arrives) return;
    host.notify({ type: 'received', from, messages: [message] });
    this.#settle();
  }

  drop(letter: Letter): void {
    this.#takeOut(letter, 'dropped');
  }

  duplicate(letter: Letter, ms = 1): Letter {
    const copy = this.#write(letter.from, letter.to, letter.message, letter.original);
    this.delay(copy, ms);
    return copy;
  }

  hold(letter: Letter): void {
    this.delay(letter, Number.POSITIVE_INFINITY);
  }

  /** It arrives this long from now, whether or not it was held. */
  delay(letter: Letter, ms: number): void {
    check(ms >= 0, 'a delay must be 0 or more milliseconds');
    const posted = letter as Posted;
    if (posted.task) posted.task.act = undefined;
    posted.due = this.now + ms;
    if (Number.isFinite(ms)) posted.task = this.#agenda.add(posted.due, false, () => this.deliver(letter));
  }

  crash(id: string): void {
    if (this.host(id).state === 'down') return;
    this.#inflict({ type: 'crashed', id }, () => this.host(id).crash());
  }

  /** Crashes it first if it is up. */
  restart(id: string, { wipe = false } = {}): void {
    this.crash(id);
    this.#inflict({ type: 'restarted', id, wipe }, () => {
      if (wipe) this.host(id).wipe();
      this.host(id).start();
    });
  }

  /** Its event loop is blocked, and its clocks run on. */
  pause(id: string): void {
    if (this.host(id).state === 'up') this.#inflict({ type: 'paused', id }, () => this.host(id).suspend('paused'));
  }

  /** As `pause`, and its monotonic clock stops too. */
  sleep(id: string): void {
    if (this.host(id).state === 'up') this.#inflict({ type: 'slept', id }, () => this.host(id).suspend('asleep'));
  }

  resume(id: string): void {
    const host = this.host(id);
    if (host.state === 'paused' || host.state === 'asleep') this.#inflict({ type: 'resumed', id }, () => host.resume());
  }

  /** Its clocks run at this rate from now on: 1.01 is 1% fast. */
  drift(id: string, rate: number): void {
    check(rate > 0 && Number.isFinite(rate), "a clock's rate must be above 0");
    this.#inflict({ type: 'drifted', id, rate }, () => this.host(id).clock.adjust({ rate }));
  }

  /** Sets its wall clock forward or back. */
  jump(id: string, by: number): void {
    this.#inflict({ type: 'jumped', id, by }, () => this.host(id).clock.adjust({ jump: by }));
  }

  /** Lets letters pass only within each group. The ids that no group names form one more. */
  partition(...groups: (readonly string[])[]): void {
    const before = this.#sides;
    if (before.size === 0 && groups.length === 0) return;
    this.#inflict({ type: 'partitioned', groups }, () => {
      this.#sides = new Map(groups.flatMap((group, side) => group.map((id) => [id, side] as const)));
      for (const host of this.#hosts.values()) {
        const regained = (peer: string): boolean =>
          before.get(host.id) !== before.get(peer) && this.reaches(host.id, peer);
        for (const peer of this.replicas.filter(regained)) host.notify({ type: 'connected', peer });
      }
    });
  }

  heal(): void {
    this.partition();
  }

  reaches(from: string, to: string): boolean {
    return this.#sides.size === 0 || this.#sides.get(from) === this.#sides.get(to);
  }

  note(note: Note): void {
    if (this.#records) this.log.push({ ...note, at: this.now });
  }

  /** Processors are known by id throughout a process, so every world must be stopped. */
  stop(): void {
    this.#isOpen = false;
    this.watchers = {};
    for (const host of this.#hosts.values()) if (host.state !== 'down') host.crash();
  }

  #inflict(fault: Fault, act: () => void): void {
    this.#settle();
    this.note(fault);
    act();
    this.watchers.faulted?.(fault);
    this.#settle();
  }

  #write(from: string, to: string, message: Message, original?: number): Posted {
    const id = ++this.#letters;
    const { now } = this.#agenda;
    const letter = { id, from, to, message, sentAt: now, due: Number.NaN, original: original ?? id, task: undefined };
    this.#inFlight.add(letter);
    if (this.#records) this.note({ type: 'sent', letter });
    return letter;
  }

  #post(from: string, to: string, message: Message): void {
    if (!this.#isOpen) return;
    this.sent++;
    this.#unrouted.push(this.#write(from, to, message));
  }

  #takeOut(letter: Letter, type: 'delivered' | 'dropped'): boolean {
    const posted = letter as Posted;
    if (!this.#inFlight.delete(posted)) return false;
    if (posted.task) posted.task.act = undefined;
    if (this.#records) this.note({ type, letter });
    return true;
  }

  /** Letters are routed between steps, so that a router may do anything without breaking into an actor. */
  #settle(): void {
    const agenda = this.#agenda;
    for (let next = agenda.peek(); next?.isTimer && next.at <= agenda.now; next = agenda.peek()) agenda.runNext();
    if (this.#unrouted.length === 0) return;
    const letters = this.#unrouted;
    this.#unrouted = [];
    for (const letter of letters) if (Number.isNaN(letter.due) && this.#inFlight.has(letter)) this.#route(letter);
  }

  #route(letter: Letter): void {
    const fate = this.watchers.route?.(letter) ?? 1;
    if (typeof fate === 'number') this.delay(letter, fate);
    else if (fate.length === 0) this.drop(letter);
    else for (const [copy, ms] of fate.entries()) copy === 0 ? this.delay(letter, ms) : this.duplicate(letter, ms);
  }
}
