import { quorumOf } from '@xstate-elect/communicate';
import { pick, type Random } from '@xstate-elect/simulator/random';
import { addressOf, CONFIGURED, REPLICAS } from './plan';
import type { Processes } from './processes';

/** With a half-made removal that a later change finishes, a list may end one shorter. Three still survive a wipe. */
const SHORTEST_LIST = 4;

/** Changes the list, and keeps the wipes between two heals within the guarantees for any list that may result. */
export class Changes {
  readonly #processes: Processes;
  #voters: readonly string[] = CONFIGURED;
  #changes = 0;
  #wipes = 0;

  constructor(processes: Processes) {
    this.#processes = processes;
  }

  /** Every voter has its state, and no change is under way. */
  noteHeal(): void {
    this.#voters = this.#processes.votingHosts();
    this.#changes = 0;
    this.#wipes = 0;
  }

  /** Those of the hosts that may lose their disks now. The guarantees hold while a majority keep their state. */
  allowWipes(hosts: readonly string[]): string[] {
    const most = this.#changes > 0 ? 1 : this.#voters.length - quorumOf(this.#voters);
    const allowed = hosts.slice(0, Math.max(0, Math.min(2, most) - this.#wipes));
    this.#wipes += allowed.length;
    return allowed;
  }

  /** Has the operator add and remove up to that many replicas in one change. It does not wait for the outcome. */
  byHand(random: Random, adding: number, removing: number): string {
    const draw = (hosts: readonly string[], count: number): string[] => [
      ...new Set(Array.from({ length: Math.min(count, hosts.length) }, () => pick(random, hosts))),
    ];
    const spares = REPLICAS.filter((host) => !this.#voters.includes(host));
    const add = draw(spares, adding);
    const remove = draw(this.#voters, Math.min(removing, this.#voters.length + add.length - SHORTEST_LIST));
    if (add.length + remove.length === 0) return 'none';
    this.#processes.order({ add: Object.fromEntries(add.map((id) => [id, addressOf(id)])), remove });
    this.#changes++;
    // One that was asked for may yet be refused, so it counts as gone and none as come.
    this.#voters = this.#voters.filter((host) => !remove.includes(host));
    return [...add.map((host) => `+${host}`), ...remove.map((host) => `-${host}`)].join(' ');
  }

  /** Stops a voter gracefully, so that it hands its seat over or the list shrinks. */
  byStopping(random: Random): string {
    if (this.#voters.length < SHORTEST_LIST) return 'none';
    const host = pick(random, this.#voters);
    this.#processes.stop(host);
    this.#changes++;
    this.#voters = this.#voters.filter((other) => other !== host);
    return host;
  }
}
