import { idsOf, type Question, type Roster } from '@xstate-elect/communicate';
import { type ProcessorEvent, runtimeOf } from '@xstate-elect/processor';
import type { Rule } from '../history';
import type { Fault } from '../world/entries';
import type { World } from '../world/world';

interface List {
  readonly epoch: number;
  readonly ids: readonly string[];
}

const quorumOf = ({ ids }: List): number => Math.floor(ids.length / 2) + 1;

/**
 * Follows a run's lists. It judges that there is one cluster, with one list for each epoch, and says which hosts may
 * be lost while a quorum of each list stays alive.
 */
export class ListWatch {
  /** The latest epoch in which a quorum has voted. */
  established: number;
  /** Lets any host be lost but the first replica, which keeps the others from founding a second cluster. */
  isReckless = false;
  /** False once a loss has left a list without a quorum, so that only safety is promised. */
  hasQuorums = true;
  readonly #world: World;
  readonly #report: (rule: Rule, message: string) => void;
  readonly #decided = new Map<string, List & { readonly text: string; readonly voted: Set<string> }>();
  /** Those that a proposer has asked to get ready. Any of them may have been decided without anyone knowing. */
  readonly #proposed = new Map<string, List>();
  /** The hosts that are gone for good, or have not voted since they lost their state. */
  readonly #lost = new Set<string>();
  #cluster: string | undefined;

  constructor(world: World, report: (rule: Rule, message: string) => void) {
    this.#world = world;
    this.#report = report;
    this.established = world.roster?.epoch ?? 0;
    this.#cluster = world.roster?.cluster;
    if (world.roster) this.adopted(world.roster);
    else if (!world.joining) this.#decided.set('', { epoch: 0, ids: world.replicas, text: '', voted: new Set() });
  }

  /** Whether it may lose its state, or stop for good, now. */
  mayLose(id: string): boolean {
    return this.isReckless ? id !== this.#world.replicas[0] : this.#keepsQuorums(id);
  }

  lose(id: string): void {
    if (this.isReckless) this.hasQuorums &&= this.#keepsQuorums(id);
    this.#lost.add(id);
  }

  faulted(fault: Fault): void {
    if (!('id' in fault)) return;
    const isWiped =
      fault.type === 'restarted' ? fault.wipe : fault.type === 'crashed' && !this.#world.host(fault.id).disk;
    if (isWiped) this.lose(fault.id);
  }

  asked(id: string, { body }: Question, among: readonly string[] | undefined): void {
    const { op, view } = body as { op?: string; view?: string[] };
    const ids = op === 'prepare' ? among : view?.slice(0, this.#world.joining?.voters);
    if (!ids) return;
    const epoch = view ? 1 : this.#runtimeOf(id).replicas.epoch + 1;
    this.#proposed.set(`${epoch} ${ids}`, { epoch, ids });
  }

  adopted({ cluster, epoch, members }: Roster): void {
    if (epoch === 0) return;
    const text = members.map(({ id, incarnation }) => (incarnation ? `${id} as ${incarnation}` : id)).join(', ');
    const known = this.#decided.get(`${cluster} ${epoch}`);
    if (!known) this.#decided.set(`${cluster} ${epoch}`, { epoch, ids: idsOf(members), text, voted: new Set() });
    else if (known.text !== text) this.#report('one-list', `epoch ${epoch} has the lists ${known.text} and ${text}`);
  }

  reported(id: string, event: ProcessorEvent): void {
    if (event.type === 'cluster.changed') this.#report('one-cluster', `${id} has met a second cluster`);
    if (event.type !== 'ready' && event.type !== 'seat.taken') return;
    const seat = this.#runtimeOf(id).replica?.seat;
    if (seat?.isVoting) this.#lost.delete(id);
    const list = event.type === 'seat.taken' && this.#decided.get(`${seat?.cluster} ${event.epoch}`);
    if (!list || list.voted.add(id).size < quorumOf(list)) return;
    this.established = Math.max(this.established, list.epoch);
    this.#cluster ??= seat?.cluster;
    if (this.#cluster !== seat?.cluster) this.#report('one-cluster', `${list.ids.join(', ')} vote as a second cluster`);
  }

  #runtimeOf(id: string) {
    return runtimeOf(this.#world.host(id).processor as never);
  }

  /** A host with no `join` finds the latest list only through the earlier ones, so then those count too. */
  #keepsQuorums(without: string): boolean {
    const { joining } = this.#world;
    const decided = [...this.#decided.values()].filter(({ epoch }) => !joining || epoch >= this.established);
    const proposed = [...this.#proposed.values()].filter(({ epoch }) => epoch > this.established);
    const isAlive = (id: string): boolean => id !== without && !this.#lost.has(id);
    return [...decided, ...proposed].every(
      (list) => !list.ids.includes(without) || list.ids.filter(isAlive).length >= quorumOf(list),
    );
  }
}
