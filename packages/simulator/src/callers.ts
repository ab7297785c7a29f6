import { type Processor, runtimeOf } from '@xstate-elect/processor';
import type { AnyActorRef } from 'xstate';
import type { UntimedEvent } from './history';
import type { RunOptions } from './options';
import type { PlannedCall, Procedure, RunContext } from './procedures/procedure';
import { stream } from './random';
import type { Fault } from './world/entries';

export interface Caller extends PlannedCall {
  readonly name: string;
  readonly processor: string;
}

/** Starts the participants' calls, and writes how each ends into the history. */
export class Callers {
  /** The calls that are going on. */
  readonly active = new Set<Caller>();
  /** The actor of each processor's latest call. */
  readonly actors = new Map<string, AnyActorRef>();
  /** The processor of each call, by the caller's name. */
  readonly processors = new Map<string, string>();
  readonly #run: RunContext;
  readonly #procedure: Procedure;
  readonly #options: RunOptions;

  constructor(run: RunContext, procedure: Procedure, options: RunOptions) {
    this.#run = run;
    this.#procedure = procedure;
    this.#options = options;
  }

  of(id: string): Caller[] {
    return [...this.active].filter(({ processor }) => processor === id);
  }

  onFault(fault: Fault): void {
    if (fault.type === 'crashed') for (const caller of this.of(fault.id)) this.#crash(caller);
    else if (fault.type === 'restarted' && this.#procedure.recurs && this.actors.has(fault.id)) this.call(fault.id);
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
      isCalm: () => this.#run.isCalm,
      record: (untimed, at) => this.#run.record(untimed, at),
    });
    for (const one of [planned, ...(planned.others ?? [])]) this.#start(id, one, name);
  }

  #start(id: string, planned: PlannedCall, ownName: string): void {
    const { world } = this.#run;
    const host = world.host(id);
    const { operation, logic, input, prepare, resultOf, caller: name = ownName } = planned;
    const processor = host.processor as Processor;
    // As `withLock` does, preparing would throw why the processor has ended.
    if (prepare && runtimeOf(processor).ended) return;
    const actor = prepare ? host.create(logic, prepare(processor)) : world.run(id, this.#options.logic ?? logic, input);
    const caller = { ...planned, name, processor: id };
    const finish = (untimed: UntimedEvent): void => {
      this.active.delete(caller);
      if (operation) this.#run.record(untimed);
      const next = planned.next?.();
      const { life } = host;
      const goOn = (call: PlannedCall) => host.life === life && !this.#run.isCalm && this.#start(id, call, ownName);
      if (next) host.clock.setTimeout(() => goOn(next.call), next.pause);
    };
    this.active.add(caller);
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
        if (kind === 'StorageError' && host.disk?.state === 'failed') return this.#crash(caller);
        finish({ type: 'error', caller: name, error: kind });
        const isAllowed = kind === (operation && 'once' in operation ? 'LeadershipLostError' : 'PoolExhaustedError');
        if (!isAllowed) this.#run.reportViolation('no-errors', `${name} failed: ${String(error)}`);
      },
    });
    planned.beforeStart?.(actor);
    if (operation) this.#run.record({ type: 'call', caller: name, processor: id, ...operation });
    actor.start();
  }

  #crash(caller: Caller): void {
    if (!this.active.delete(caller)) return;
    caller.leave?.();
    if (caller.operation) this.#run.record({ type: 'crash', caller: caller.name });
  }
}
