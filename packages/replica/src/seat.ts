import { type Caller, clusterScope, type Lives, type Roster } from '@xstate-elect/communicate';
import type { ActorRefFrom } from 'xstate';
import { Handover } from './changes/handover';
import { hasAbstained, isQuorumStaying, isSourceOf, type Role, roleIn } from './changes/role';
import type { Chores } from './chores';
import { Attendance } from './joining/attendance';
import { Pledges } from './joining/pledges';
import type { Founding, Page } from './membership';
import type { ReplicaOwner } from './owner';
import { replicaMachine } from './replica';
import type { ReplicaEffects, ReplicaEvent } from './replica-effects';
import type { Store } from './store';

/** How often a copy says how far it has come. */
const PROGRESS_PERIOD = 2000;

export interface SeatEvents {
  /** It has begun to vote, or to keep a floor. */
  voting(): void;
  upgraded(): void;
  /** It has stopped voting in the list that it had. */
  sealed(): void;
}

/** A replica's place in its cluster. It runs the replica's statechart, and carries out what that commands. */
export class Seat implements ReplicaEffects {
  readonly attendance = new Attendance();
  readonly pledges: Pledges;
  readonly handover: Handover;
  /** Undefined until its storage has been read. */
  role: Role | undefined;
  /** Its processor is stopping. */
  isLeaving = false;
  isHalted = false;
  bootstrap: boolean;
  /** The founder that it has told that it is still empty. That one may have founded a cluster with it. */
  pledgedTo: string | undefined;
  chart: ActorRefFrom<typeof replicaMachine> | undefined;
  readonly #owner: ReplicaOwner;
  readonly #caller: Caller;
  readonly #store: Store;
  readonly #chores: Chores;
  readonly #events: SeatEvents;
  #progressAt: number | undefined;
  /** Rises each time that it is placed, which ends whatever it was waiting for. */
  #turn = 0;

  constructor(owner: ReplicaOwner, store: Store, chores: Chores, events: SeatEvents) {
    this.#owner = owner;
    this.#caller = owner.caller;
    this.#store = store;
    this.#chores = chores;
    this.#events = events;
    this.bootstrap = owner.bootstrap;
    this.pledges = new Pledges(owner.caller.id);
    this.handover = new Handover(owner.caller, store, chores, () => this.role === 'spare' && this.#place());
  }

  get address(): string {
    return this.#owner.address;
  }

  /** The cluster whose state it holds. */
  get cluster(): string | undefined {
    return this.#store.record.founding?.cluster;
  }

  get isVoting(): boolean {
    const { epoch = 0 } = this.#store.record;
    return this.is('voting') && epoch === this.#caller.replicas.epoch && this.role === 'voter';
  }

  /** Whether it holds the state that the members of the latest list begin with. */
  get isSealed(): boolean {
    const roster = this.#caller.lists.adopted;
    return roster !== undefined && isSourceOf(roster, this.#caller.id, this.#store.record);
  }

  get hasAbstained(): boolean {
    const roster = this.#caller.lists.adopted;
    return roster !== undefined && hasAbstained(roster, this.#caller.id, this.#store.record);
  }

  /** Whether it has had no part in any cluster. What it has merely heard of one does not count. */
  get isEmpty(): boolean {
    return this.role !== undefined && !this.#store.holdsState && !this.#store.record.roster;
  }

  /** Whether the cluster may count on it. */
  get isNeeded(): boolean {
    return !this.isHalted && this.role !== undefined && (this.role !== 'spare' || this.handover.isProposed);
  }

  is(tag: 'empty' | 'yielding' | 'voting'): boolean {
    const snapshot = this.chart?.getSnapshot();
    return snapshot?.status === 'active' && snapshot.hasTag(tag);
  }

  start(): void {
    const { id: me, replicas } = this.#caller;
    const scope = clusterScope(this.#caller);
    this.chart = this.#owner.spawn(replicaMachine, 'replica', { scope, me, replicas, effects: this });
    this.chart.subscribe({ error: (error) => this.fail(error as Error) });
    this.chart.start();
  }

  /** Its processor has learnt of a later list. Storing that is the seal. */
  follow(roster: Roster): void {
    const store = this.#store;
    const { record, registers, holdsState } = store;
    if (this.isHalted || this.role === undefined) return;
    const wasVoter = this.role === 'voter';
    const isNamed = [...roster.members, ...roster.previous].some(
      ({ incarnation }) => incarnation === record.incarnation,
    );
    const known = record.roster?.cluster;
    if (!holdsState && known !== undefined && known !== roster.cluster && !roster.replaces.includes(known)) {
      // It may yet hear of its old cluster again, and must not take a seat there that it has already had.
      store.remember({ roster, incarnation: this.#caller.newId(), left: undefined });
    } else if (!this.isEmpty || isNamed) {
      if (holdsState) registers.raiseFloor(0);
      registers.logRunning(this.#caller.clock.now());
      store.remember({ roster });
    }
    this.#place();
    if (wasVoter) this.#events.sealed();
  }

  /** A quorum of the latest list has answered, so that cluster is no hearsay. */
  noteQuorum(): void {
    const { adopted, roster } = this.#caller.lists;
    if (adopted && this.isEmpty && !this.isHalted) this.#store.remember({ roster: adopted });
    if (roster && this.role === 'spare') this.report({ type: 'ready', cluster: roster.cluster });
  }

  load(): void {
    this.#store.open(this.#owner.storage, {
      loaded: (hasState) => {
        const { id, lists, replicas } = this.#caller;
        const { record, registers } = this.#store;
        if (hasState) this.refuseBootstrap('this replica already belongs to a cluster: remove the bootstrap option');
        if (record.roster) lists.adopt(record.roster);
        if (record.roster || !replicas.has(id)) return this.#place();
        this.role = hasState ? 'voter' : 'wiped';
        this.chart?.send({ type: 'loaded', hasState, floor: registers.floor });
      },
      unusable: (error) => this.fail(error),
      failed: (error) => {
        this.isHalted = true;
        this.close();
        this.chart?.send({ type: 'storageFailed', reason: error.message });
      },
    });
  }

  absorb(entries: Page['entries'], total: number): void {
    const { registers } = this.#store;
    const now = this.#caller.clock.now();
    for (const [name, stored] of entries) registers.absorb(name, stored, now);
    this.#progressAt ??= now;
    if (now - this.#progressAt < PROGRESS_PERIOD) return;
    this.#progressAt = now;
    this.report({ type: 'copying', keys: registers.size, total: Math.max(total, registers.size) });
  }

  discardCopy(): void {
    this.#store.registers.clear();
  }

  save(founding: Founding, lives: Lives, reserved: Lives, floor: number | null): void {
    this.#chores.run(this.#store.join({ founding, lives: [...lives], reserved: [...reserved] }, floor), () =>
      this.#onceDurable(() => {
        this.role = 'voter';
        this.chart?.send({ type: 'saved' });
      }),
    );
  }

  merge(): void {
    this.handover.merge(this.#caller.lists.adopted as Roster, this.hasAbstained, () =>
      this.chart?.send({ type: 'merged' }),
    );
  }

  resume(): void {
    this.#store.resume(this.#caller.lists.adopted as Roster, this.handover.floor);
    this.#onceDurable(() => this.#place());
  }

  erase(): void {
    const { holdsState } = this.#store;
    const { epoch } = this.#caller.replicas;
    this.handover.forget();
    this.#chores.run(this.#store.erase(), () => {
      this.#place();
      if (holdsState) this.report({ type: 'seat.left', epoch });
    });
  }

  upgrade(): void {
    this.#store.registers.raiseFloor(0);
    this.#store.journal.whenDurable(undefined, () => this.report({ type: 'upgraded' }));
    this.#events.upgraded();
  }

  vote(): void {
    const { epoch } = this.#caller.replicas;
    this.report({ type: 'ready', cluster: this.cluster ?? '' });
    if (epoch > 0) this.report({ type: 'seat.taken', epoch });
    this.#events.voting();
  }

  releasePledge(peer: string): void {
    if (this.pledgedTo === peer) this.pledgedTo = undefined;
  }

  refuseBootstrap(reason: string): void {
    if (this.bootstrap) this.report({ type: 'bootstrap.refused', reason });
    this.bootstrap = false;
  }

  report(event: ReplicaEvent): void {
    this.#owner.report(event);
  }

  fail(error: Error): void {
    this.#owner.fail(error);
  }

  close(): void {
    this.#chores.stop();
    this.handover.stop();
  }

  /** Gives the statechart the role that follows from the latest list and from what the replica holds. */
  #place(): void {
    const { id, replicas, lists } = this.#caller;
    const { record, registers, holdsState } = this.#store;
    const role = roleIn(replicas, lists.adopted, id, record);
    const isUnneeded = holdsState
      ? role !== 'voter' && role !== 'leaver' && !this.isSealed
      : role !== 'heir' && registers.size > 0;
    this.role = role;
    this.#turn++;
    this.#chores.cancel();
    if (role === 'spare') this.attendance.clear();
    if (role === 'spare' || role === 'wiped') this.handover.forget();
    else this.handover.stop();
    const wait = lists.adopted?.origin?.wait;
    this.chart?.send({
      type: 'placed',
      role: isUnneeded ? 'stale' : role,
      replicas,
      floor: registers.floor,
      wait,
      mayYield: !holdsState && lists.adopted !== undefined && isQuorumStaying(lists.adopted, this.handover.opened),
    });
  }

  #onceDurable(act: () => void): void {
    const turn = this.#turn;
    this.#store.journal.whenDurable(undefined, () => turn === this.#turn && act());
  }
}
