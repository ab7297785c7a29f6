import {
  type Found,
  idsOf,
  type ListCommand,
  type Lists,
  type Message,
  type Peer,
  quote,
  RefusedError,
  ReplicaList,
  type Roster,
} from '@xstate-elect/communicate';
import type { Settings } from './options';

export interface ListOwner {
  /** The cluster that its replica belongs to or, failing that, that a quorum has named. */
  cluster(): string | undefined;
  /** Whether its replica holds a cluster's state. */
  holdsState(): boolean;
  /** Whether its replica has yet to read its storage, which may have a later list. */
  isLoading(): boolean;
  /** Whether it has no quorum. */
  isAdrift(): boolean;
  send(to: readonly string[], message: Message): void;
  command(command: ListCommand): void;
  askAgain(peer: string): void;
  fail(error: Error): void;
  follow(replicas: ReplicaList, roster: Roster): void;
}

const addressesOf = (peers: readonly Peer[]): [string, string][] => peers.map(({ id, address }) => [id, address]);

/** The latest replica list that a processor knows. It passes that on, and tells the transport whom to reach. */
export class KnownList implements Lists {
  replicas: ReplicaList;
  adopted: Roster | undefined;
  readonly #settings: Settings;
  readonly #owner: ListOwner;
  readonly #wanted = new Set<readonly Peer[]>();
  readonly #askedAgain = new Set<string>();
  readonly #finders = new Set<(found: Found) => void>();
  /** Where processors were last found, which may not be where the list has them. */
  #found = new Map<string, string>();
  #peers: ReadonlyMap<string, string>;
  #isPreviousNeeded = false;

  constructor(settings: Settings, owner: ListOwner) {
    this.#settings = settings;
    this.#owner = owner;
    this.replicas = settings.replicas;
    this.#peers = new Map(addressesOf(this.members));
  }

  get roster(): Roster | undefined {
    const adopted = this.adopted;
    if (adopted && adopted.epoch > 0) return adopted;
    // Replicas of a configured list found a new cluster under it whenever they have all lost their state.
    const cluster = this.#owner.cluster() ?? adopted?.cluster;
    if (cluster === undefined || this.replicas.ids.length === 0) return undefined;
    return { cluster, epoch: 0, members: this.members, previous: [], isManaged: false, replaces: [] };
  }

  /** Whether replies and news are expected from it. */
  knows(id: string): boolean {
    return this.#peers.has(id) || (this.adopted?.previous.some((peer) => peer.id === id) ?? false);
  }

  hear(from: string, theirs: Roster | null): void {
    if (!this.#settings.followsList || this.#owner.isLoading()) return;
    const ours = this.roster;
    if (!theirs) {
      // A guest may remember a cluster that is gone, and must not keep empty replicas from founding the next.
      if (this.#owner.holdsState()) this.tell([from]);
    } else if (!ours) {
      if (theirs.epoch > 0 || this.replicas.ids.length === 0) this.adopt(theirs);
    } else if (follows(theirs, ours)) this.adopt(theirs);
    else if (follows(ours, theirs)) this.#bringUpToDate(from);
    else if (theirs.cluster !== ours.cluster) this.#meetStranger(from, theirs, ours);
  }

  tell(to: readonly string[]): void {
    const others = to.filter((id) => id !== this.#settings.id);
    this.#owner.send(others, { type: 'list', roster: this.roster ?? null });
  }

  adopt(roster: Roster): void {
    const before = new Map(addressesOf(this.members));
    for (const { id, address } of roster.members) if (before.get(id) !== address) this.#found.delete(id);
    this.adopted = roster;
    this.#askedAgain.clear();
    this.replicas = new ReplicaList(idsOf(roster.members), roster.epoch);
    this.#isPreviousNeeded = this.replicas.has(this.#settings.id);
    this.#connect();
    this.#owner.follow(this.replicas, roster);
  }

  /** Its replica has taken its seat, so it needs the list before no more. */
  dropPrevious(): void {
    this.#isPreviousNeeded = false;
    this.#connect();
  }

  reach(peers: readonly Peer[]): () => void {
    const wanted = [...peers];
    this.#wanted.add(wanted);
    this.#connect();
    return () => {
      if (this.#wanted.delete(wanted)) this.#connect();
    };
  }

  find(listener: (found: Found) => void): () => void {
    this.#finders.add(listener);
    this.#owner.command({ type: 'find' });
    return () => this.#finders.delete(listener);
  }

  noteFound(found: Found): void {
    const listeners = [...this.#finders];
    if (listeners.length === 0) return;
    this.#finders.clear();
    this.#found = new Map([...this.#foundInList(), ...addressesOf(found.peers)]);
    this.#connect();
    for (const listener of listeners) listener(found);
  }

  settle(): void {
    this.#found = new Map(this.#foundInList());
    this.#connect();
  }

  get members(): Roster['members'] {
    const { replicas, addresses } = this.#settings;
    return this.adopted?.members ?? replicas.ids.map((id) => ({ id, address: addresses?.get(id) ?? '' }));
  }

  /** A replica that was behind has dropped what it was asked. It sends its list once for each of those requests. */
  #bringUpToDate(peer: string): void {
    this.tell([peer]);
    if (!this.knows(peer) || this.#askedAgain.has(peer)) return;
    this.#askedAgain.add(peer);
    this.#owner.askAgain(peer);
  }

  #meetStranger(from: string, theirs: Roster, ours: Roster): void {
    const { id } = this.#settings;
    const owner = this.#owner;
    const members = idsOf(theirs.members);
    if (!members.includes(from)) return;
    if (!owner.holdsState()) {
      if (owner.isAdrift()) this.adopt(theirs);
    } else if (theirs.epoch === 0 && ours.epoch > 0) {
      // A member that has lost its state has founded a cluster with a list that is out of date.
      if (this.replicas.has(from) && !owner.isAdrift()) this.tell([from]);
    } else if (ours.epoch === 0 && theirs.epoch > 0 && members.includes(id)) {
      const cause = `this replica has founded a second cluster, since its list is out of date: the list is now ${quote(members.join(','))}`;
      owner.fail(new RefusedError(`${cause}. Remove its data, and start it with that list`));
    }
  }

  #foundInList(): [string, string][] {
    return [...this.#found].filter(([id]) => this.replicas.has(id));
  }

  #connect(): void {
    const previous = (this.#isPreviousNeeded && this.adopted?.previous) || [];
    const listed = addressesOf([...previous, ...this.members]);
    const peers = new Map([...listed, ...this.#found, ...addressesOf([...this.#wanted].flat())]);
    if (!this.#settings.followsList || JSON.stringify([...peers]) === JSON.stringify([...this.#peers])) return;
    this.#peers = peers;
    const others = [...peers].filter(([id]) => id !== this.#settings.id);
    this.#owner.command({ type: 'peers', peers: others.map(([id, address]) => ({ id, address })) });
  }
}

const follows = (one: Roster, other: Roster): boolean =>
  one.cluster === other.cluster ? one.epoch > other.epoch : one.replaces.includes(other.cluster);
