import { BATCH } from '@xstate-elect/communicate';
import type { HistoryEvent } from '../history';
import { pick, type Random } from '../random';
import type { Letter } from '../world/entries';
import type { Host } from '../world/host';
import type { Delays } from '../world/network';
import type { Run } from './adversary';

/** How many leases it takes for a rival's last grant to run out, and for the leader to renew after that. */
const QUIET = 1.6;

/**
 * Keeps one leader and the replicas healthy while its rivals' letters are still lost and delayed, and then crashes a
 * replica that it should not need. The leader must keep its lease through all of that.
 */
export class ProtectedLeader {
  /** The processor of the protected leader, once the protection has begun. */
  processor: string | undefined;
  readonly #run: Run;
  readonly #random: Random;
  /** When the last request that could start a grant to a rival arrives. */
  #lastRivalRequest = 0;
  #leader: string | undefined;

  constructor(run: Run, random: Random, from: number) {
    this.#run = run;
    this.#random = random;
    run.world.at(from, () => this.#begin());
  }

  observe(event: HistoryEvent): void {
    if (event.type === 'acquired') this.#leader = event.caller;
    else if (event.type === 'crash' && event.caller === this.#leader) this.#leader = undefined;
  }

  route({ from, to, message, sentAt }: Letter, faulty: Delays): Delays {
    const delays = from === this.processor || to === this.processor ? 1 : faulty;
    const { op } = message.type === 'request' ? (message.body as { op?: string }) : {};
    const renews = op === 'renew' || (message.type === 'request' && message.space === BATCH);
    if (op === 'elect' || (renews && from !== this.processor)) {
      this.#lastRivalRequest = Math.max(this.#lastRivalRequest, sentAt + Math.max(0, ...[delays].flat()));
    }
    return delays;
  }

  #begin(): void {
    const run = this.#run;
    const { world } = run;
    const canVote = ({ voting, disk }: Host): boolean => voting && (!disk || disk.state === 'sound');
    if (run.isCalm || this.#leader === undefined || !world.replicas.every((id) => canVote(world.host(id)))) return;
    const caller = this.#leader;
    this.processor = run.processorOf(caller);
    world.heal();
    for (const { id } of world.hosts) world.resume(id);
    for (const id of world.replicas) if (world.host(id).state === 'down') world.restart(id);
    run.record({ type: 'calm', caller });
    if (world.replicas.length > 2) world.after(QUIET * run.cast.lease, () => this.#crashSpare());
  }

  #crashSpare(): void {
    const { world, cast, isCalm } = this.#run;
    if (isCalm) return;
    const quietAt = this.#lastRivalRequest + QUIET * cast.lease;
    const spares = world.replicas.filter((id) => id !== this.processor);
    if (quietAt > world.now) world.at(quietAt, () => this.#crashSpare());
    else world.crash(pick(this.#random, spares));
  }
}
