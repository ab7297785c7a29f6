import { check, type Message } from '@xstate-elect/communicate';
import type { Entry, Letter, Note } from './entries';
import { EventQueue, type Task } from './event-queue';

/** A letter's delay in milliseconds, or one for each copy: none loses it, and Infinity holds it. */
export type Delays = number | readonly number[];

interface Posted extends Letter {
  due: number;
  task: Task | undefined;
}

/** Time, and the letters on their way. */
export abstract class Network {
  readonly log: Entry[] = [];
  /** How many messages the processors have sent. */
  sent = 0;
  protected readonly queue = new EventQueue();
  readonly #inFlight = new Set<Posted>();
  readonly #records: boolean;
  #unrouted: Posted[] = [];
  #letters = 0;

  constructor(records: boolean) {
    this.#records = records;
  }

  protected abstract delaysOf(letter: Letter): Delays;
  protected abstract canArrive(letter: Letter): boolean;
  protected abstract arrive(letter: Letter): void;

  /** True time, in milliseconds. */
  get now(): number {
    return this.queue.now;
  }

  get inFlight(): ReadonlySet<Letter> {
    return this.#inFlight;
  }

  /** When the next thing is due. Infinity if nothing is. */
  get nextAt(): number {
    this.settle();
    return this.queue.peek()?.at ?? Number.POSITIVE_INFINITY;
  }

  /** Does the next thing that is due, however far off. False if there is none. */
  step(): boolean {
    if (this.nextAt === Number.POSITIVE_INFINITY) return false;
    this.queue.runNext();
    this.settle();
    return true;
  }

  advance(ms: number): void {
    check(ms >= 0 && Number.isFinite(ms), 'time can only advance by a finite number of milliseconds');
    const until = this.now + ms;
    while (this.nextAt <= until) this.step();
    this.queue.now = until;
  }

  after(ms: number, act: () => void): void {
    this.at(this.now + ms, act);
  }

  at(time: number, act: () => void): void {
    this.queue.add(time, false, act);
  }

  /** Now, and out of turn. A letter that meets a partition or a host that is down is lost. */
  deliver(letter: Letter): void {
    const arrives = this.canArrive(letter);
    if (!this.#takeOut(letter, arrives ? 'delivered' : 'dropped') || !arrives) return;
    this.arrive(letter);
    this.settle();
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
    if (Number.isFinite(ms)) posted.task = this.queue.add(posted.due, false, () => this.deliver(letter));
  }

  /** @internal */
  note(note: Note): void {
    if (this.#records) this.log.push({ ...note, at: this.now });
  }

  #write(from: string, to: string, message: Message, original?: number): Posted {
    const id = ++this.#letters;
    const { now } = this.queue;
    const letter = { id, from, to, message, sentAt: now, due: Number.NaN, original: original ?? id, task: undefined };
    this.#inFlight.add(letter);
    if (this.#records) this.note({ type: 'sent', letter });
    return letter;
  }

  protected post(from: string, to: string, message: Message): void {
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

  /** @internal Runs the timers that are due, and routes new letters. It comes between steps, so a router may do anything. */
  settle(): void {
    const queue = this.queue;
    for (let next = queue.peek(); next?.isTimer && next.at <= queue.now; next = queue.peek()) queue.runNext();
    if (this.#unrouted.length === 0) return;
    const letters = this.#unrouted;
    this.#unrouted = [];
    for (const letter of letters) if (Number.isNaN(letter.due) && this.#inFlight.has(letter)) this.#route(letter);
  }

  #route(letter: Letter): void {
    const delays = this.delaysOf(letter);
    if (typeof delays === 'number') this.delay(letter, delays);
    else if (delays.length === 0) this.drop(letter);
    else for (const [copy, ms] of delays.entries()) copy === 0 ? this.delay(letter, ms) : this.duplicate(letter, ms);
  }
}
