import { type Clock, stamp } from '@xstate-elect/communicate';
import { reasonOf } from '../errors';
import type { Item, Parcel, Refusal, Result, ShownState } from '../letters';
import { ACTOR_LIMITS } from '../limits';
import { actorName } from '../names';
import type { Definition } from '../options';
import { Receipts } from './receipts';
import { decodeRecord, encodeRecord, NOTHING, type Step, Unreadable } from './record';
import { type Outcome, Run, type RunOwner } from './run';
import { Watchers } from './watchers';
import type { Entry } from './writes';

/** What an actor needs of the shard that it is in. */
export interface Home extends Pick<RunOwner, 'clock' | 'inspect' | 'whenStored' | 'newId'> {
  readonly definition: Definition;
  readonly token: number;
  /** False once its machines have been stopped for good, which an action of one of them may bring about. */
  readonly runsMachines: boolean;
  inputOf(id: string): unknown;
  actorIdOf(id: string): string;
  nextStep(): number;
  /** Runs `task` if the shard still serves, with letters held back, and then stores what it has changed. */
  work(task: () => void): void;
  /** Why this step cannot be stored, if it cannot. */
  lackOfRoom(id: string, step: Step, last: Step): string | undefined;
  noteChanged(resident: Resident): void;
  publish(resident: Resident, state: ShownState, emitted: readonly string[]): void;
  /** It has state of a newer version. Returns whether a host with newer code may yet take over. */
  awaitsNewerHost(): boolean;
  reportFailure(id: string, reason: string): void;
}

const FIRST_PAUSE = 100;
const LONGEST_PAUSE = 30_000;

const NO_ROOM: Refusal = {
  reason: `it remembers its limit of ${ACTOR_LIMITS.receiptsLength} characters of recent senders and ask ids`,
  isUnsure: true,
};

/** One actor in a host's memory: its last step, its receipts, and its machine while that runs. */
export class Resident implements Entry {
  readonly id: string;
  readonly name: string;
  readonly watchers = new Watchers();
  readonly receipts: Receipts;
  /** When a sender last wanted it or it took a step, on the monotonic clock. */
  usedAt: number;
  /** Whether it has a checkpoint, or is about to have one. */
  isKept: boolean;
  /** Counts its changes, and the last of them that is stored. */
  changes = 0;
  storedChanges = 0;
  readonly #home: Home;
  readonly #clock: Clock;
  readonly #unreadable: Unreadable | undefined;
  #step = NOTHING;
  #state: ShownState;
  readonly #emitted: string[] = [];
  #run: Run | undefined;
  /** Why it cannot be restored, until the next try. */
  #problem: string | undefined;
  #failures = 0;
  #failedAt = Number.NEGATIVE_INFINITY;
  #retry: unknown;

  /** `horizon` is the shard's, which stands for checkpoints that were purged. */
  constructor(home: Home, id: string, value: string | undefined, horizon: number) {
    const record = value === undefined ? undefined : decodeRecord(value);
    const known = record instanceof Unreadable ? undefined : record;
    this.id = id;
    this.name = actorName(id);
    this.isKept = value !== undefined;
    this.#home = home;
    this.#clock = home.clock;
    this.#unreadable = record instanceof Unreadable ? record : undefined;
    this.#step = known?.step ?? NOTHING;
    this.#state = this.#show();
    this.receipts = new Receipts(known?.receipts ?? { horizon, senders: [], asks: [] });
    this.usedAt = home.clock.now();
  }

  get isReadable(): boolean {
    return this.#unreadable === undefined;
  }

  get isStored(): boolean {
    return this.storedChanges === this.changes;
  }

  /** Its checkpoint holds only receipts. */
  get isMarker(): boolean {
    return this.isKept && this.isReadable && this.#step.snapshot === null;
  }

  /** When it must next be in memory, on the wall clock. A marker must, so that it can be purged. */
  get wake(): number | null {
    return this.isMarker ? this.receipts.keptUntil : this.#step.wake;
  }

  get isRunning(): boolean {
    return this.#run !== undefined;
  }

  /** Runs the machine from its last step. `makes`: also if there is none yet. */
  resume(makes: boolean): void {
    if (this.#unreadable) {
      this.#home.reportFailure(this.id, this.#unreadable.message);
      return;
    }
    if (this.#run || !this.#home.runsMachines || (!makes && this.#step.snapshot === null)) return;
    if (this.#isNewer) this.#home.awaitsNewerHost();
    const problem = this.#start();
    if (problem === undefined) {
      (this.#run as Run | undefined)?.fireOverdueTimers();
      return;
    }
    this.#problem = problem;
    this.#backOff(problem);
  }

  /** Called between parcels only, so that all the items of one meet the same receipts. */
  dropOldReceipts(): void {
    this.receipts.expire(stamp(this.#clock).wall);
  }

  /** Undefined if the item must get no answer, since another host will take it. */
  handle(item: Item, parcel: Parcel): Result | undefined {
    const { serial, op } = item;
    const { mono, wall } = stamp(this.#clock);
    const { receipts } = this;
    this.usedAt = mono;
    const isChange = op !== 'read' && op !== 'watch';
    if ((this.#unreadable?.isNewer || (isChange && this.#isNewer)) && this.#home.awaitsNewerHost()) return undefined;
    if (this.#unreadable) return { serial, refusal: { reason: this.#unreadable.message, isUnsure: true } };
    if (op === 'watch') this.watchers.add(parcel, mono);
    const isKnown = item.has?.[0] === this.#state.token && item.has[1] === this.#state.step;
    if (!isChange) return { serial, state: isKnown ? undefined : this.#state };
    let outcome = receipts.recall(parcel.sender, item);
    if (!outcome) {
      // Without a receipt, a later item of this sender's could not be told from this one, so none may be applied.
      if (!receipts.hasRoomFor(parcel.sender)) return { serial, refusal: NO_ROOM };
      outcome = { refusal: receipts.refusalOf(item) ?? (receipts.wasAsked(item) ? undefined : this.#apply(item)) };
      receipts.note(parcel.sender, item, outcome.refusal, parcel.items[0]?.serial ?? 0, wall);
      this.noteChanged();
    }
    return outcome.refusal ? { serial, ...outcome } : { serial, state: op === 'ask' ? this.#state : undefined };
  }

  noteChanged(): void {
    this.changes++;
    this.isKept = true;
    this.#home.noteChanged(this);
  }

  encode(): string {
    this.dropOldReceipts();
    return encodeRecord(this.#step, this.receipts.encode());
  }

  /** Nothing of a step leaves before that is stored. */
  take(): { value: string; onStored(): void } {
    const [state, emitted, changes] = [this.#state, this.#emitted.splice(0), this.changes];
    const onStored = (): void => {
      this.storedChanges = changes;
      this.#home.publish(this, state, emitted);
    };
    return { value: this.encode(), onStored };
  }

  stop(): void {
    if (this.#retry !== undefined) this.#clock.clearTimeout(this.#retry);
    this.#retry = undefined;
    this.#stopRun();
  }

  get #isNewer(): boolean {
    return this.#step.version > this.#home.definition.version;
  }

  #apply(item: Item): Refusal | undefined {
    if (!this.receipts.hasRoomForId(item)) return { reason: NO_ROOM.reason };
    if (item.op === 'delete') return void this.#delete();
    const isNew = this.#step.snapshot === null;
    const emitted = this.#emitted.length;
    // A machine that fails soon after each start is still given the event, which may be what mends it.
    const problem = this.#run ? undefined : (this.#problem ?? this.#start());
    const run = this.#run;
    if (!run) return { reason: problem ?? '' };
    if (run.isDone) return { reason: 'it has reached a final state' };
    const failure = this.#take(() => run.send(JSON.parse(item.event ?? '')));
    if (failure === undefined) return undefined;
    this.#emitted.length = emitted;
    if (isNew) this.#delete();
    else this.#problem = this.#start();
    if (this.#problem !== undefined) this.#backOff(this.#problem);
    return { reason: `the step was undone: ${failure}` };
  }

  #delete(): void {
    this.stop();
    this.#problem = undefined;
    this.#adopt(NOTHING, []);
  }

  /** Returns why it could not. */
  #start(): string | undefined {
    const home = this.#home;
    const { definition, clock, inspect } = home;
    const [stored, own] = [this.#step.version, definition.version];
    if (this.#isNewer) return `its stored state has version ${stored}, and this code has only version ${own}`;
    if (!home.runsMachines) return 'its host is stopping';
    const verb = this.#step.snapshot === null ? 'started' : 'restored';
    const failure = this.#take(() => {
      const run: Run = new Run(definition, this.#step, home.actorIdOf(this.id), home.inputOf(this.id), {
        clock,
        inspect,
        newId: () => home.newId(),
        whenStored: (callback) => home.whenStored(callback),
        stepAlone: (take) => home.work(() => this.#run === run && this.#stepAlone(take)),
      });
      this.#run = run;
      return run.start();
    });
    return failure === undefined ? undefined : `it cannot be ${verb}: ${failure}`;
  }

  #stepAlone(take: () => Outcome): void {
    this.usedAt = this.#clock.now();
    const failure = this.#take(take);
    if (failure !== undefined) this.#backOff(`a step was undone: ${failure}`);
  }

  /** Keeps a step or, if it fails, stops the machine and returns why. The last step is then still the one before. */
  #take(step: () => Outcome): string | undefined {
    let outcome: Outcome;
    try {
      outcome = step();
    } catch (error) {
      outcome = { error };
    }
    const failure =
      'error' in outcome ? reasonOf(outcome.error) : this.#home.lackOfRoom(this.id, outcome.step, this.#step);
    if (failure !== undefined) this.#stopRun();
    else if ('step' in outcome) this.#adopt(outcome.step, outcome.emitted);
    return failure;
  }

  #adopt(step: Step, emitted: readonly string[]): void {
    const last = this.#step;
    const looksSame = step.snapshot === last.snapshot && step.version === last.version && emitted.length === 0;
    if (looksSame && step.timers === last.timers && step.wake === last.wake) return;
    this.#step = step;
    this.#emitted.push(...emitted);
    if (!looksSame) this.#state = this.#show();
    this.noteChanged();
  }

  #show(): ShownState {
    const { version, snapshot } = this.#step;
    return { token: this.#home.token, step: this.#home.nextStep(), version, snapshot };
  }

  #stopRun(): void {
    const run = this.#run;
    this.#run = undefined;
    run?.stop();
  }

  #backOff(reason: string): void {
    if (!this.#home.runsMachines) return;
    const now = this.#clock.now();
    this.#failures = now - this.#failedAt > 2 * LONGEST_PAUSE ? 0 : this.#failures + 1;
    this.#failedAt = now;
    this.#home.reportFailure(this.id, reason);
    const retry = (): void => {
      this.#problem = undefined;
      this.resume(true);
    };
    this.stop();
    const pause = Math.min(LONGEST_PAUSE, FIRST_PAUSE * 2 ** this.#failures);
    this.#retry = this.#clock.setTimeout(() => this.#home.work(retry), pause);
  }
}
