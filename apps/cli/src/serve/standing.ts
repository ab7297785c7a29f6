import { setTimeout as sleep } from 'node:timers/promises';
import { type ClusterStatus, type Processor, readCluster, runtimeOf } from '@xstate-elect/processor';

const PAUSE = 1000;
/** Longer than it takes to hand a seat over and then to replace a dead voter. No deploy is held up for longer. */
const LONGEST_HOLD = 60_000;

export interface StandingListener {
  /** Called once, when it becomes fit. */
  fit(): void;
  /** Called with each reading. */
  read(status: ClusterStatus): void;
}

/** Whether another copy can be stopped: every voter is up and stays, and this copy votes or is not needed yet. */
export function isAtRest({ replicas, voters, spares }: ClusterStatus, id: string, wanted: number): boolean {
  const hasPlace = voters.includes(id) || (spares.includes(id) && voters.length >= wanted);
  return hasPlace && replicas.every(({ state, isLeaving }) => state === 'voting' && !isLeaving);
}

/** How the cluster stands, read every second from when this replica is ready until it stops. */
export class Standing {
  latest: ClusterStatus | undefined;
  /**
   * Whether a rolling deploy may go on to stop the next copy. Holding that back delays no repair, since a copy is given
   * a seat whatever it tells the platform. It never turns false again, or one failure would take every copy out.
   */
  isFit = false;
  readonly #listener: StandingListener;

  constructor(processor: Processor, voters: number, listener: StandingListener) {
    this.#listener = listener;
    // The reading fails only when the processor has ended, and the command then says why.
    processor.on('ready', () => this.#follow(processor, voters).catch(() => undefined));
  }

  async #follow(processor: Processor, voters: number): Promise<void> {
    const { id, lists } = runtimeOf(processor);
    const began = performance.now();
    if (!lists.roster?.isManaged) this.#becomeFit();
    for (;;) {
      this.latest = await readCluster(processor);
      this.#listener.read(this.latest);
      if (isAtRest(this.latest, id, voters) || performance.now() - began >= LONGEST_HOLD) this.#becomeFit();
      await sleep(this.isFit ? PAUSE : PAUSE / 5, undefined, { ref: false });
    }
  }

  #becomeFit(): void {
    if (this.isFit) return;
    this.isFit = true;
    this.#listener.fit();
  }
}
