import type { AnyActorRef } from 'xstate';
import type { Happening, Rule } from './history';
import type { RunOptions } from './options';
import type { Cast, Performance, Procedure } from './procedures/procedure';
import { stream } from './random';
import type { Fault } from './world/entries';
import type { World } from './world/world';

export interface Caller extends Performance {
  readonly name: string;
  readonly actor: AnyActorRef;
}

export interface Stage {
  readonly world: World;
  readonly cast: Cast;
  readonly participants: readonly string[];
  record(happening: Happening, at?: number): void;
  complain(rule: Rule, message: string): void;
}

/** Starts the participants' calls, and writes how each ends into the history. */
export class Callers {
  /** The calls that are going on, by processor. */
  readonly active = new Map<string, Caller>();
  /** The actor of each processor's latest call. */
  readonly actors = new Map<string, AnyActorRef>();
  /** The processor of each call, by the caller's name. */
  readonly processors = new Map<string, string>();
  readonly #stage: Stage;
  readonly #procedure: Procedure;
  readonly #options: RunOptions;

  constructor(stage: Stage, procedure: Procedure, options: RunOptions) {
    this.#stage = stage;
    this.#procedure = procedure;
    this.#options = options;
  }

  suffer(fault: Fault): void {
    if (fault.type === 'crashed') {
      const caller = this.active.get(fault.id);
      this.active.delete(fault.id);
      caller?.leave?.();
      if (caller?.operation) this.#stage.record({ type: 'crash', caller: caller.name });
    } else if (fault.type === 'restarted' && this.#procedure.recurs && this.actors.has(fault.id)) this.call(fault.id);
  }

  call(id: string): void {
    const { world, cast, participants } = this.#stage;
    const host = world.host(id);
    const name = host.life > 1 ? `${id}~${host.life}` : id;
    const performance = this.#procedure.perform({
      cast,
      host,
      caller: name,
      index: participants.indexOf(id),
      random: stream(this.#options.seed ?? 1, `job ${name}`),
      now: () => world.now,
      record: (happening, at) => this.#stage.record(happening, at),
    });
    const { operation, logic, input, resultOf } = performance;
    const actor = world.run(id, this.#options.logic ?? logic, input);
    const finish = (happening: Happening): void => {
      this.active.delete(id);
      if (operation) this.#stage.record(happening);
    };
    this.active.set(id, { ...performance, name, actor });
    this.actors.set(id, actor);
    this.processors.set(name, id);
    actor.subscribe({
      complete: () => {
        const { status, output } = actor.getSnapshot();
        if (status === 'done') finish({ ...resultOf?.(output), type: 'return', caller: name });
      },
      error: (error) => {
        const kind = error instanceof Error ? error.name : 'Error';
        finish({ type: 'error', caller: name, error: kind });
        if (kind !== 'PoolExhaustedError') this.#stage.complain('no-errors', `${name} failed: ${String(error)}`);
      },
    });
    performance.attend?.(actor);
    if (operation) this.#stage.record({ type: 'call', caller: name, processor: id, ...operation });
    actor.start();
  }
}
