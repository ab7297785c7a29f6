import {
  BATCH,
  type Batch,
  elapsed,
  extend,
  MOST_BATCHED,
  type Scope,
  type Stamp,
  stamp,
} from '@xstate-elect/communicate';
import type { Runtime } from '@xstate-elect/processor';
import { stopActor } from '@xstate-elect/xstate-adapter';
import type { AnyActorRef } from 'xstate';
import type { RequestOf } from '../registers/messages';
import { isUsable, type LeaseTiming, restBeforeRenewal } from '../timing';
import { type Due, type Renewed, tenureMachine } from './tenure';

/** One lease that is being kept alive. */
export interface Holding extends LeaseTiming {
  readonly scope: Scope;
  readonly renewal: RequestOf<'renew'>;
  /** When the request that a quorum last granted was first sent. The lease counts from then. */
  from: Stamp;
  roll?: Roll;
  /** Whether nobody is left who could stop it. */
  isOrphan(): boolean;
  renewed(): void;
  lapsed(): void;
}

/** Keys and values may be long, so a roll is also full at this many characters of them. */
const MOST_LENGTH = 100_000;

const lengthOf = ({ scope, renewal }: Holding): number => scope.key.length + (renewal.holder?.value?.length ?? 0);

/** Each processor's rolls that are between renewals, and so can take more leases. */
const resting = new WeakMap<Runtime, Map<string, Set<Roll>>>();

/** Only leases of one kind share a roll. */
const kindOf = ({ scope, lease, grace }: Holding): string => `${scope.space} ${lease} ${grace}`;

function rollWithRoom(runtime: Runtime, kind: string, count: number, length: number): Roll | undefined {
  // A replica of release 1 would not understand a batch.
  if (runtime.calls.floor === undefined) return undefined;
  for (const roll of resting.get(runtime)?.get(kind) ?? []) if (roll.hasRoom(count, length)) return roll;
  return undefined;
}

export function enrol(runtime: Runtime, holding: Holding): void {
  const roll = rollWithRoom(runtime, kindOf(holding), 1, lengthOf(holding)) ?? new Roll(runtime, holding).open();
  roll.add(holding);
}

/**
 * Leases that are renewed in one request, when the first of them is due. One run of the tenure's statechart serves
 * them all. It starts with the first renewal, so a lock that is soon released needs none.
 */
class Roll {
  readonly #runtime: Runtime;
  readonly #kind: string;
  readonly #holdings = new Set<Holding>();
  #length = 0;
  /** Those that the present request is for, in its order. */
  #asked: readonly Holding[] = [];
  #chart: AnyActorRef | undefined;
  #timer: unknown;
  #dueAt = Number.POSITIVE_INFINITY;

  constructor(runtime: Runtime, like: Holding) {
    this.#runtime = runtime;
    this.#kind = kindOf(like);
  }

  hasRoom(count: number, length: number): boolean {
    return this.#holdings.size + count <= MOST_BATCHED && this.#length + length <= MOST_LENGTH;
  }

  open(): this {
    const kinds = resting.get(this.#runtime) ?? new Map<string, Set<Roll>>();
    resting.set(this.#runtime, kinds.set(this.#kind, (kinds.get(this.#kind) ?? new Set()).add(this)));
    return this;
  }

  add(holding: Holding): void {
    holding.roll?.remove(holding);
    holding.roll = this;
    this.#holdings.add(holding);
    this.#length += lengthOf(holding);
    this.#wakeFor(holding);
  }

  remove(holding: Holding): void {
    holding.roll = undefined;
    this.#holdings.delete(holding);
    this.#length -= lengthOf(holding);
    if (this.#holdings.size > 0) return;
    this.#close();
    if (this.#chart) stopActor(this.#chart);
  }

  #close(): void {
    const kinds = resting.get(this.#runtime);
    const rolls = kinds?.get(this.#kind);
    if (rolls?.delete(this) && rolls.size === 0) kinds?.delete(this.#kind);
    this.#runtime.clock.clearTimeout(this.#timer);
    this.#dueAt = Number.POSITIVE_INFINITY;
  }

  #wakeFor(holding: Holding): void {
    const { clock } = this.#runtime;
    const now = stamp(clock);
    const delay = Math.max(0, restBeforeRenewal(holding, holding.from, now));
    if (now.mono + delay >= this.#dueAt) return;
    if (this.#timer !== undefined) clock.clearTimeout(this.#timer);
    this.#dueAt = now.mono + delay;
    this.#timer = clock.setTimeout(() => this.#renew(), delay);
  }

  #renew(): void {
    this.#close();
    for (const holding of [...this.#holdings]) if (holding.isOrphan()) this.#lapse(holding);
    this.#asked = [...this.#holdings];
    const [first] = this.#asked;
    if (!first) return;
    const at = stamp(this.#runtime.clock);
    const oldest = this.#asked.reduce(
      (old, { from }) => (elapsed(from, at) > elapsed(old, at) ? from : old),
      first.from,
    );
    const due: Due = { type: 'due', ...questionOf(first, this.#asked), from: oldest, at };
    this.#chart ??= this.#startChart(first, due);
    this.#chart.send(due);
  }

  #startChart({ lease, grace }: LeaseTiming, { type: _, ...rest }: Due): AnyActorRef {
    const chart = this.#runtime.spawn(tenureMachine, 'tenure', { lease, grace, ...rest });
    const end = (): void => this.#dissolve();
    chart.on('renewed', (event) => this.#noteRenewal(event as Renewed));
    chart.subscribe({ complete: end, error: end });
    return chart.start() ?? chart;
  }

  /** Each lease has its own verdict. One that any of the quorum has declined asks by itself, where all can answer. */
  #noteRenewal({ views, sentAt, at }: Renewed): void {
    const declined = new Set(this.#asked.length > 1 ? (views as number[][]).flat() : []);
    for (const [place, holding] of this.#asked.entries()) {
      if (holding.roll !== this) continue;
      if (declined.has(place)) this.#setApart(holding);
      else if (!isUsable(holding, holding.from, at)) this.#lapse(holding);
      else {
        holding.from = sentAt;
        holding.renewed();
      }
    }
    this.#asked = [];
    if (this.#holdings.size === 0) return;
    const other = rollWithRoom(this.#runtime, this.#kind, this.#holdings.size, this.#length);
    if (other) for (const holding of [...this.#holdings]) other.add(holding);
    else this.open().#wakeFor(this.#holdings.values().next().value as Holding);
  }

  /** The oldest lease is over. A younger one goes on by itself. */
  #dissolve(): void {
    const now = stamp(this.#runtime.clock);
    const mayGoOn = this.#asked.length > 1 && !this.#runtime.isClosed;
    this.#chart = undefined;
    for (const holding of [...this.#holdings]) {
      if (holding.roll !== this) continue;
      if (mayGoOn && isUsable(holding, holding.from, now)) this.#setApart(holding);
      else this.#lapse(holding);
    }
  }

  #setApart(holding: Holding): void {
    new Roll(this.#runtime, holding).add(holding);
  }

  #lapse(holding: Holding): void {
    if (holding.roll !== this) return;
    this.remove(holding);
    holding.lapsed();
  }
}

function questionOf({ scope, renewal }: Holding, all: readonly Holding[]): Pick<Due, 'scope' | 'renewal'> {
  if (all.length === 1) return { scope, renewal };
  const batch: Batch = { space: scope.space, requests: all.map((one) => [one.scope.key, one.renewal]) };
  return { scope: extend(scope, { space: BATCH, key: '' }), renewal: batch };
}
