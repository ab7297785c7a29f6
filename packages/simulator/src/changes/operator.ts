import { runtimeOf } from '@xstate-elect/processor';
import type { Run } from '../adversaries/adversary';
import { pick, type Random } from '../random';
import type { HardState } from '../run-stats';
import type { Host } from '../world/host';
import type { World } from '../world/world';
import type { ListWatch } from './list-watch';

const MOST_REPLICAS = 7;
export const NEWCOMERS = Array.from({ length: 8 }, (_, index) => `n${index}`);

const isRunning = ({ state, processor }: Host): boolean => state === 'up' && !runtimeOf(processor as never).ended;

/** What a person or a platform does to a cluster. */
export class Operator {
  readonly #run: Run;
  readonly #world: World;
  readonly #lists: ListWatch;
  readonly #random: Random;
  /** The lives of hosts that are making a change, or are stopping. */
  readonly #busy = new Set<{ readonly host: Host; readonly life: number }>();

  constructor(run: Run, lists: ListWatch, random: Random) {
    this.#run = run;
    this.#world = run.world;
    this.#lists = lists;
    this.#random = random;
  }

  get isBusy(): boolean {
    return [...this.#busy].some(({ host, life }) => host.life === life && host.state !== 'down' && !host.isHalted);
  }

  /** The hosts that vote or may come to, up or not. */
  get candidates(): Host[] {
    return [...this.#world.hosts].filter(({ isBehindName, life }) => isBehindName && life > 0);
  }

  startCopies(count: number): string[] {
    const ids = NEWCOMERS.filter((id) => this.#world.host(id).life === 0).slice(0, count);
    for (const id of ids) this.#world.join(id, { voters: this.#world.joining?.voters });
    return ids;
  }

  /** Adds, removes or replaces a few replicas, or all. One that was removed may come back. */
  changeByHand(by: string, done: (error?: Error) => void): void {
    const world = this.#world;
    const random = this.#random;
    const { voters } = world;
    const [adding, removing] = pick(random, [
      [1, 0],
      [0, 1],
      [1, 1],
      [1, 1],
      [2, 0],
      [0, 2],
      [2, 2],
      [1, voters.length],
      [1, voters.length],
      [Math.min(3, voters.length), voters.length],
    ] as const);
    const remove = this.#some(voters, Math.min(removing, voters.length + adding - 1));
    const room = Math.min(Math.max(adding, 1 - remove.length), MOST_REPLICAS - voters.length + remove.length);
    const spares = this.candidates.filter(({ id }) => !voters.includes(id) && random() < 0.5).slice(0, room);
    const add = [...spares.map(({ id }) => id), ...this.startCopies(room - spares.length)];
    this.propose(by, add, remove, done);
  }

  propose(by: string, add: readonly string[], remove: readonly string[], done: (error?: Error) => void): void {
    const world = this.#world;
    world.start(by);
    if (!isRunning(world.host(by))) return;
    if (this.isBusy) this.#see('changes at once');
    const end = this.#begin(by);
    world.change(by, { add, remove }, (error) => {
      end();
      if (error) this.#see('refused change');
      done(error);
    });
  }

  /**
   * Stops some copies gracefully, but never the last voter. Faults can make one give up before its seat is handed over.
   * If `mayReturn` and the cluster cannot do without that one, it is started again.
   */
  stopCopies(count: number, mayReturn: boolean, next: () => void = () => undefined): void {
    const world = this.#world;
    const running = this.candidates.filter(isRunning).map(({ id }) => id);
    const keeper = running.findLast((id) => world.voters.includes(id));
    const free = running.filter((id) => id !== keeper && !this.#run.participants.includes(id));
    const ids = this.#random() < 0.7 ? free.slice(0, count) : this.#some(free, count);
    for (const id of keeper && this.#lists.established > 0 ? ids : []) {
      const end = this.#begin(id);
      const wasVoter = world.voters.includes(id);
      world.leave(id, () => {
        end();
        if (wasVoter && !world.voters.includes(id)) this.#see('seat handed over');
        if (mayReturn && !this.#lists.mayLose(id)) world.restart(id);
        else this.kill(id);
        if (id === ids[0]) next();
      });
    }
  }

  kill(id: string): void {
    this.#lists.lose(id);
    this.#world.retire(id);
  }

  #begin(id: string): () => void {
    const host = this.#world.host(id);
    const entry = { host, life: host.life };
    this.#busy.add(entry);
    return () => void this.#busy.delete(entry);
  }

  #see(state: HardState): void {
    this.#run.seen.add(state);
  }

  #some(ids: readonly string[], count: number): string[] {
    const left = [...ids];
    while (left.length > count) left.splice(Math.floor(this.#random() * left.length), 1);
    return left;
  }
}
