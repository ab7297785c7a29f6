import type { ReplicaList, Reply } from '@xstate-elect/communicate';

interface Testimony {
  readonly from: Set<string>;
  floor: number | undefined;
}

const higher = (floor: number | undefined, other: number | undefined): number | undefined =>
  other === undefined ? floor : Math.max(floor ?? 0, other);

/** Which cluster is the live one, by what the replicas say, and how high its floor is. */
export class Witnesses {
  /** The cluster that a quorum of replicas last said they belong to. */
  cluster: string | undefined;
  /** The highest that a reply of that cluster has shown. */
  floor: number | undefined;
  #replicas: ReplicaList;
  /** For any other cluster, the replicas that have named it since. Replies cross, so a later one cancels none. */
  readonly #others = new Map<string | undefined, Testimony>();

  constructor(replicas: ReplicaList) {
    this.#replicas = replicas;
  }

  /** Returns whether the list is another cluster's than the live one. That one is then taken for live. */
  follow(replicas: ReplicaList, cluster: string): boolean {
    this.#replicas = replicas;
    this.#others.clear();
    if (this.cluster === undefined || this.cluster === cluster) return false;
    this.cluster = cluster;
    this.floor = undefined;
    return true;
  }

  /** A floor never falls, so a late reply shows one as well as any. */
  noteFloor({ cluster, floor }: Reply): void {
    if (cluster === undefined) return;
    const known = cluster === this.cluster ? this : this.#others.get(cluster);
    if (known) known.floor = higher(known.floor, floor);
  }

  /** Returns whether the reply makes its cluster the live one. */
  noteCluster(from: string, { cluster, floor }: Reply): boolean {
    if (cluster === undefined || cluster === this.cluster) return false;
    const testimony = this.#others.get(cluster) ?? { from: new Set<string>(), floor };
    this.#others.set(cluster, testimony);
    if (testimony.from.add(from).size < this.#replicas.quorum) return false;
    this.#others.clear();
    this.cluster = cluster;
    this.floor = testimony.floor;
    return true;
  }
}
