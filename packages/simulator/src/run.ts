import { check, quorumOf } from '@xstate-elect/communicate';
import type { ProcessorEvent } from '@xstate-elect/processor';
import type { AnyActorRef } from 'xstate';
import type { Layout, Run, RunResult, Tactics } from './adversaries/adversary';
import { type Caller, Callers } from './callers';
import { ChangeStats } from './changes/change-stats';
import { ListWatch } from './changes/list-watch';
import { checkHistory } from './check';
import { LEASES_TO_RECOVER } from './check/leases';
import type { HistoryEvent, Rule, UntimedEvent, Violation } from './history';
import { LeaseStats } from './lease-stats';
import { MachineStats } from './machine-stats';
import { type RunOptions, readOptions } from './options';
import type { Procedure, Workload } from './procedures/procedure';
import { stream } from './random';
import { type HardState, RunStats } from './run-stats';
import { World } from './world/world';

/** Callers get this long after the calm, plus these leases, to finish: many times the protocol's longest wait. */
const PATIENCE = 30_000;
const PATIENT_LEASES = 20;

/** Steps at one instant, for each participant and replica, after which a run is taken to be spinning. */
const MOST_STEPS = 2000;

/** An ask's id is kept for ten minutes of wall clock. Clocks that have jumped further apart than this may pass that. */
const MOST_JUMPS_FOR_IDS = 500_000;

/** Stored times are whole numbers, so a wall clock that is set back must stay above 0. */
const EPOCH = 1e9;

const ERRORS = ['failed', 'halted', 'message.dropped', 'actor.failed'];

/** Faults may keep an event from a singleton, but only a fault of its machine undoes a step. */
const isError = (event: ProcessorEvent): event is ProcessorEvent & { reason: string } =>
  event.type === 'event.undelivered' ? event.reason.includes('was undone') : ERRORS.includes(event.type);

class SimulatedRun implements Run {
  readonly world: World;
  readonly cast: Workload;
  readonly procedure: Procedure;
  readonly layout: Layout;
  readonly participants: readonly string[];
  readonly history: HistoryEvent[] = [];
  readonly lists: ListWatch | undefined;
  isCalm = false;
  readonly #options: RunOptions;
  readonly #changeStats: ChangeStats | undefined;
  readonly #callers: Callers;
  readonly #stats = new RunStats();
  readonly #leaseStats: LeaseStats | undefined;
  readonly #machineStats: MachineStats | undefined;
  readonly #problems: Violation[] = [];
  readonly #notStarted: Set<string>;
  readonly #leaders = new Set<string>();
  #tactics: Tactics = {};
  /** From when callers must make progress. */
  #calmAt: number | undefined;
  #hasEnded: (() => boolean) | undefined;
  #lastAcquiredAt = 0;
  #stepsNow = 0;
  #hasTimedOut = false;
  /** A rest is timed on the replicas' wall clocks, so once one of those has jumped, none is promised. */
  #keepsRests = true;
  #result: RunResult | undefined;

  constructor(options: RunOptions) {
    const { cast, procedure, adversary } = readOptions(options);
    const random = stream(options.seed ?? 1, 'adversary');
    this.#options = options;
    this.cast = cast;
    this.layout = adversary.arrange?.(random, cast) ?? {};
    this.participants = this.layout.participants ?? Array.from({ length: cast.participants }, (_, n) => `p${n}`);
    this.#notStarted = new Set(this.participants);
    check(this.#notStarted.size === cast.participants, 'each participant needs a processor of its own');
    // Only a cluster that has been upgraded, which its floors show, stores checkpoints.
    const forState = (options.machine ?? options.machines) && { epoch: EPOCH, floors: cast.replicas.map(() => 0) };
    this.procedure = procedure;
    const joining = cast.voters === undefined ? undefined : { voters: cast.voters };
    this.world = new World({
      ...options,
      joining,
      ...forState,
      ...options.cluster,
      ...this.layout,
      replicas: cast.replicas,
    });
    this.lists = options.changes && new ListWatch(this.world, (rule, message) => this.reportViolation(rule, message));
    this.#changeStats = this.lists && new ChangeStats(this.world, this.lists, this.seen);
    this.#callers = new Callers(this, procedure, options);
    // All exist from the start, so that none misses a jump of every clock.
    if (options.machines) for (const id of this.participants) this.world.host(id);
    this.#machineStats = forState && new MachineStats(cast.replicas, this.#stats.seen);
    this.#leaseStats = cast.lasts && !options.machines ? new LeaseStats(this.world, this.#stats.seen) : undefined;
    this.world.hooks = {
      route: (letter) => {
        this.#leaseStats?.sent(letter);
        this.#machineStats?.sent(letter);
        return this.#tactics.route?.(letter) ?? 1;
      },
      asked: (id, question, among) => {
        this.lists?.asked(id, question, among);
        this.#changeStats?.asked(question);
        this.#stats.asked(id, question);
        this.#machineStats?.asked(id, question);
        this.#tactics.asked?.(id, question);
      },
      reported: (id, event) => this.#onReport(id, event),
      adopted: (_, roster) => {
        this.lists?.adopted(roster);
        this.#changeStats?.adopted();
      },
      faulted: (fault) => {
        this.lists?.faulted(fault);
        this.#changeStats?.faulted(fault);
        if (fault.type === 'jumped' && this.world.host(fault.id).isBehindName) this.#keepsRests = false;
        this.#callers.onFault(fault);
      },
    };
    this.#guard(() => {
      const tactics = adversary.play(this, random);
      this.#tactics = tactics;
      for (const [index, id] of this.participants.entries()) {
        this.world.at(tactics.startAt?.(index) ?? 0, () => this.begin(id));
      }
      this.world.at(tactics.calmAt ?? (cast.lasts ? 3 * cast.lease : 10_000), () => this.calm());
    });
  }

  get seen(): Set<HardState> {
    return this.#stats.seen;
  }

  actorOf(id: string): AnyActorRef | undefined {
    return this.#callers.actors.get(id);
  }

  processorOf(caller: string): string {
    return this.#callers.processors.get(caller) ?? caller;
  }

  begin(id: string): void {
    if (!this.#notStarted.has(id)) return;
    this.world.start(id);
    if (this.world.host(id).state !== 'up') return;
    this.#notStarted.delete(id);
    this.world.note({ type: 'begun', id });
    this.#callers.call(id);
  }

  resign(id: string): void {
    const caller = this.#callers.of(id).find(({ resign }) => resign);
    if (!caller?.resign || this.world.host(id).state !== 'up') return;
    this.world.note({ type: 'resigning', id });
    caller.resign();
  }

  calm(): void {
    if (this.isCalm) return;
    const { world } = this;
    const { watch, settle, isOver } = this.#tactics;
    this.isCalm = true;
    this.#tactics = { watch, isOver };
    if (!settle) this.#noteCalm();
    world.heal();
    for (const { id } of world.hosts) world.resume(id);
    if (!settle) this.#restartReplicas();
    for (const letter of world.inFlight) if (letter.due > world.now + 1) world.delay(letter, 1);
    if (!settle) this.#awaitCallers();
    settle?.(() => {
      this.#noteCalm();
      this.#awaitCallers();
    });
  }

  #noteCalm(): void {
    this.#calmAt = this.world.now;
    this.record({ type: 'calm' });
  }

  #restartReplicas(): void {
    const { world } = this;
    const replicas = world.replicas.map((id) => world.host(id));
    for (const { disk } of replicas) if (disk?.state === 'failing') disk.state = 'sound';
    const down = replicas.filter(({ state, isHalted }) => state === 'down' || isHalted);
    const quorum = quorumOf(world.replicas);
    if (replicas.length - down.length < quorum || replicas.some(({ voting }) => !voting)) {
      for (const { id } of down) world.restart(id);
    }
  }

  #awaitCallers(): void {
    const { world } = this;
    for (const id of this.participants) this.begin(id);
    this.#notStarted.clear();
    this.#hasEnded = this.procedure.endAfterCalm?.(this);
    // A caller may be stuck with no timer at all, and time must still reach the end.
    world.after(PATIENCE + PATIENT_LEASES * this.cast.lease, () => {
      this.#hasTimedOut = true;
    });
  }

  record(untimed: UntimedEvent, at = this.world.now): void {
    const event = { ...untimed, at };
    this.history.push(event);
    this.world.note(untimed);
    if (event.type === 'acquired') {
      this.#leaders.add(event.caller);
      this.#lastAcquiredAt = at;
      for (const caller of this.#callers.active.values()) caller.probe?.();
    } else if (event.type === 'lost' || event.type === 'crash') this.#leaders.delete(event.caller);
    if ('caller' in event) {
      for (const stats of [this.#stats, this.#leaseStats]) stats?.observe(event, this.processorOf(event.caller ?? ''));
    }
    this.#machineStats?.observe(event);
    this.#tactics.observe?.(event);
  }

  step(): boolean {
    if (this.#result || this.#problems.length > 0 || this.#isOver()) return false;
    const { world, participants } = this;
    const before = world.now;
    const hasMoved = (world.nextAt > before && this.#tactics.idle?.()) || world.step();
    this.#stepsNow = world.now > before ? 0 : this.#stepsNow + 1;
    if (this.#stepsNow > MOST_STEPS * participants.length * world.replicas.length) {
      this.reportViolation('callers-finish', 'the run goes on without end at one instant');
    }
    if (this.#options.invariant) this.#checkInvariant(this.#options.invariant);
    return hasMoved;
  }

  finish(): RunResult {
    this.#guard(() => {
      while (this.step());
    });
    return this.stop();
  }

  stop(): RunResult {
    if (this.#result) return this.#result;
    const hasWaited = this.#calmAt !== undefined && this.#problems.length === 0 && this.#isOver();
    if (hasWaited) this.record({ type: 'end' });
    for (const caller of this.#callers.active.values()) caller.leave?.();
    this.#callers.active.clear();
    this.world.stop();
    this.#changeStats?.finish();
    const changes = this.#changeStats?.completed ?? 0;
    const { calls, survivors, seen } = this.#stats;
    const judged = checkHistory(this.history).filter(({ rule }) => this.#isPromised(rule));
    const violations = [...judged, ...this.#problems];
    this.#result = {
      violations,
      history: this.history,
      calls,
      messages: this.world.sent,
      survivors,
      seen: [...seen],
      changes,
    };
    return this.#result;
  }

  /** Some rules rest on wall clocks. */
  #isPromised(rule: Rule): boolean {
    const { span, isUneven } = this.world.jumps;
    if (rule === 'asked-once') return span < MOST_JUMPS_FOR_IDS;
    if (rule === 'timer-on-time') return !isUneven;
    return rule !== 'key-rests' || this.#keepsRests;
  }

  #guard(act: () => void): void {
    try {
      act();
    } catch (error) {
      this.world.stop();
      throw error;
    }
  }

  #onReport(id: string, event: ProcessorEvent): void {
    this.lists?.reported(id, event);
    if (event.type === 'ready') this.#stats.voted(id);
    if (event.type === 'halted' && this.world.host(id).disk?.state === 'failed') this.#stats.halted(id);
    else if (isError(event)) {
      this.reportViolation('no-errors', `${id} reported "${event.type}": ${event.reason}`);
    }
  }

  #isOver(): boolean {
    const { lasts, readsClock, lease } = this.cast;
    const { now } = this.world;
    if (this.#tactics.isOver && this.#calmAt === undefined) return this.#tactics.isOver();
    if (this.#notStarted.size === 0 && this.#callers.active.size === 0 && (!lasts || this.isCalm)) return true;
    if (this.#calmAt === undefined) return false;
    if (this.#hasTimedOut) return true;
    if (this.#hasEnded) return this.#hasEnded();
    const { watch = LEASES_TO_RECOVER + 1 } = this.#tactics;
    const watchedUntil = Math.max(this.#calmAt + watch * lease, this.#lastAcquiredAt + lease / 2);
    return lasts && now > watchedUntil && (!readsClock || this.#isLed());
  }

  /** Whether each key that anyone still wants has all the leaders that it can, and they are there to stay. */
  #isLed(): boolean {
    const active = [...this.#callers.active];
    const stays = ({ name, resign }: Caller): boolean => resign !== undefined && this.#leaders.has(name);
    return active.every(({ operation }) => {
      const rivals = active.filter((other) => other.operation?.key === operation?.key);
      return rivals.filter(stays).length >= Math.min(this.cast.size ?? 1, rivals.length);
    });
  }

  #checkInvariant(invariant: NonNullable<RunOptions['invariant']>): void {
    const running = [...this.#callers.actors].filter(([id]) => this.world.host(id).state === 'up');
    if (invariant(running.map(([, actor]) => actor.getSnapshot())) !== false) return;
    const states = running.map(([id, actor]) => {
      const snapshot = actor.getSnapshot();
      const shown =
        'state' in snapshot
          ? snapshot.state && { value: snapshot.state.value, context: snapshot.state.context }
          : snapshot.value;
      return `${id} is in ${JSON.stringify(shown)}`;
    });
    this.reportViolation('invariant', `the invariant does not hold: ${states.join(', ')}`);
  }

  reportViolation(rule: Rule, message: string): void {
    this.#problems.push({ rule, at: this.world.now, message });
  }
}

/** A run to take step by step. Call its `stop` or `finish` when done with it. */
export const startRun = (options: RunOptions): Run => new SimulatedRun(options);

export const runOnce = (options: RunOptions): RunResult => new SimulatedRun(options).finish();
