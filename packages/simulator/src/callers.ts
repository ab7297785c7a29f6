import type { AnyActorRef } from 'xstate';
import type { Rule, UntimedEvent } from './history';
import type { RunOptions } from './options';
import type { PlannedCall, Procedure, Workload } from './procedures/procedure';
import { stream } from './random';
import type { Fault } from './world/entries';
import type { World } from './world/world';

export interface Caller extends PlannedCall {
  readonly name: string;
  readonly actor: AnyActorRef;
}

export interface CallerContext {
  readonly world: World;
  readonly cast: Workload;
  readonly participants: readonly string[];
  record(untimed: UntimedEvent, at?: number): void;
  reportViolation(rule: Rule, message: string): void;
}

/** Starts the participants' calls, and writes how each ends into the history. */
export class Callers {
  /** The calls that are going on, by processor. */
  readonly active = new Map<string, Caller>();
  /** The actor of each processor's latest call. */
  readonly actors = new Map<string, AnyActorRef>();
  /** The processor of each call, by the caller's name. */
  readonly processors = new Map<string, string>();
  readonly #run: CallerContext;
  readonly #procedure: Procedure;
  readonly #options: RunOptions;

  constructor(run: CallerContext, procedure: Procedure, options: RunOptions) {
    this.#run = run;
    this.#procedure = procedure;
    this.#options = options;
  }

  onFault(fault: Fault): void {
    if (fault.type === 'crashed') {
      const caller = this.active.get(fault.id);
      this.active.delete(fault.id);
      caller?.leave?.();
      if (caller?.operation) this.#run.record({ type: 'crash', caller: caller.name });
    } else if (fault.type === 'restarted' && this.#procedure.recurs && this.actors.has(fault.id)) this.call(fault.id);
  }

  call(id: string): void {
    const { world, cast, participants } = this.#run;
    const host = world.host(id);
    const name = host.life > 1 ? `${id}~${host.life}` : id;
    const planned = this.#procedure.plan({
      cast,
      host,
      caller: name,
      index: participants.indexOf(id),
      random: stream(this.#options.seed ?? 1, `job ${name}`),
      now: () => world.now,
      record: (untimed, at) => this.#run.record(untimed, at),
    });
    const { operation, logic, input, resultOf } = planned;
    const actor = world.run(id, this.#options.logic ?? logic, input);
    const finish = (untimed: UntimedEvent): void => {
      this.active.delete(id);
      if (operation) this.#run.record(untimed);
    };
    this.active.set(id, { ...planned, name, actor });
    this.actors.set(id, actor);
    this.processors.set(name, id);
    actor.subscribe({
      complete: () => {
        const { status, output } = actor.getSnapshot();
        if (status === 'done') finish({ ...resultOf?.(output), type: 'return', caller: name });
      },
      error: (error) => {
        const kind = error instanceof Error ? error.name : 'Error';
        // Its own replica has halted and left no quorum. A real process would exit on that error.
        if (kind === 'StorageError' && host.isHalted) return this.onFault({ type: 'crashed', id });
        finish({ type: 'error', caller: name, error: kind });
        if (kind !== 'PoolExhaustedError') this.#run.reportViolation('no-errors', `${name} failed: ${String(error)}`);
      },
    });
    planned.beforeStart?.(actor);
    if (operation) this.#run.record({ type: 'call', caller: name, processor: id, ...operation });
    actor.start();
  }
}
