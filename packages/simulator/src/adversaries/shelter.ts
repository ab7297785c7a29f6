import type { HistoryEvent } from '../history';
import { pick, type Random } from '../random';
import type { Run } from '../run';
import type { Letter } from '../world/entries';
import type { Fate } from '../world/network';

/** In leases: a rival's promise runs out, and the leader then renews. */
const QUIET = 1.6;

/**
 * Keeps one leader and the replicas healthy while its rivals' letters still go astray, and then crashes a replica
 * that it should not need. None of that may unseat it.
 */
export class Shelter {
  /** The processor of the sheltered leader. */
  ward: string | undefined;
  readonly #run: Run;
  readonly #random: Random;
  /** When the last request that could start a rival's promise arrives. */
  #lastBid = 0;
  #leader: string | undefined;

  constructor(run: Run, random: Random, from: number) {
    this.#run = run;
    this.#random = random;
    run.world.at(from, () => this.#open());
  }

  observe(event: HistoryEvent): void {
    if (event.type === 'acquired') this.#leader = event.caller;
    else if (event.type === 'crash' && event.caller === this.#leader) this.#leader = undefined;
  }

  route({ from, to, message, sentAt }: Letter, weather: Fate): Fate {
    const fate = from === this.ward || to === this.ward ? 1 : weather;
    const { op } = message.type === 'request' ? (message.body as { op?: string }) : {};
    if (op === 'elect' || (op === 'renew' && from !== this.ward)) {
      this.#lastBid = Math.max(this.#lastBid, sentAt + Math.max(0, ...[fate].flat()));
    }
    return fate;
  }

  #open(): void {
    const run = this.#run;
    const { world } = run;
    if (run.isCalm || this.#leader === undefined || world.replicas.some((id) => !world.host(id).voting)) return;
    const caller = this.#leader;
    this.ward = run.processorOf(caller);
    world.heal();
    for (const { id } of world.hosts) world.resume(id);
    for (const id of world.replicas) if (world.host(id).state === 'down') world.restart(id);
    run.record({ type: 'calm', caller });
    if (world.replicas.length > 2) world.after(QUIET * run.cast.lease, () => this.#crashSpare());
  }

  #crashSpare(): void {
    const { world, cast, isCalm } = this.#run;
    if (isCalm) return;
    const quietAt = this.#lastBid + QUIET * cast.lease;
    const spares = world.replicas.filter((id) => id !== this.ward);
    if (quietAt > world.now) world.at(quietAt, () => this.#crashSpare());
    else world.crash(pick(this.#random, spares));
  }
}
