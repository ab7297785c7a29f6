import { type Caller, idsOf, ReplicaList, type Roster } from '@xstate-elect/communicate';
import type { Chores } from '../chores';
import type { ChangesPage, ClusterRequest } from '../membership';
import { PagePacing } from '../page-pacing';
import type { Store } from '../store';
import { CatchUp } from './catch-up';
import { changesPage } from './changes-page';

/** A copy ahead is given up when its proposer has not asked for this long. */
const PROPOSAL_LIFETIME = 5000;

type Progress = 'copying' | 'stalled' | 'ready';

/** A replica's part in a change of the list: it gives its state to the next members, and takes theirs. */
export class Handover {
  /** The highest floor among those whose state it has merged. */
  floor = 0;
  readonly #caller: Caller;
  readonly #store: Store;
  readonly #catchUp: CatchUp;
  readonly #pacing = new PagePacing();
  readonly #onLapse: () => void;
  #lapse: unknown;
  #progress: Progress = 'copying';

  /** `onLapse` is called when a copy ahead has come to nothing. */
  constructor(caller: Caller, store: Store, chores: Chores, onLapse: () => void) {
    this.#caller = caller;
    this.#store = store;
    this.#catchUp = new CatchUp(caller, store, chores);
    this.#onLapse = onLapse;
  }

  /** Whether a proposer may be about to give it a seat. */
  get isProposed(): boolean {
    return this.#lapse !== undefined;
  }

  /** The peers that its copy ahead reached. A newcomer's merge can pull from no others. */
  get opened(): string[] {
    return this.#catchUp.opened;
  }

  /** Copies ahead, for as long as it is asked to. */
  prepare(): Progress {
    const { replicas, clock } = this.#caller;
    const hasBegun = this.isProposed;
    if (hasBegun) clock.clearTimeout(this.#lapse);
    this.#lapse = clock.setTimeout(() => {
      this.stop();
      this.#onLapse();
    }, PROPOSAL_LIFETIME);
    if (hasBegun) return this.#progress;
    const note = (progress: Progress) => (): void => {
      this.#progress = progress;
    };
    this.#catchUp.start({
      isAhead: true,
      holders: replicas,
      need: replicas.quorum,
      sources: replicas.ids,
      reached: note('ready'),
      stalled: note('stalled'),
    });
    return this.#progress;
  }

  /** Takes all that the list before held. A recovery has no quorum to rely on, so it needs every survivor. */
  merge({ previous, members, origin }: Roster, hasAbstained: boolean, done: () => void): void {
    const holders = new ReplicaList(idsOf(previous));
    this.#catchUp.start({
      isAhead: false,
      holders,
      need: origin ? previous.length : holders.quorum - (hasAbstained ? 1 : 0),
      areSurvivors: origin !== undefined,
      sources: idsOf([...previous, ...members]),
      reached: (floor) => {
        this.floor = Math.max(floor, origin?.floor ?? 0);
        done();
      },
    });
  }

  /** A page for a peer that is catching up. Undefined if the last one may still be on its way. */
  serve(
    from: string,
    call: string | undefined,
    { cursor, isAhead }: Extract<ClusterRequest, { op: 'pull' }>,
    isSealed: boolean,
  ): ChangesPage | undefined {
    const { registers, record } = this.#store;
    const now = this.#caller.clock.now();
    if (this.#pacing.isOnItsWay(from, call, now)) return undefined;
    const { length, ...page } = changesPage(registers, cursor, isAhead, now);
    this.#pacing.noteSent(from, call, length, now);
    return { ...page, isSealed, floor: registers.floor ?? 0, lives: record.lives };
  }

  stop(): void {
    if (this.isProposed) this.#caller.clock.clearTimeout(this.#lapse);
    this.#lapse = undefined;
    this.#progress = 'copying';
    this.#catchUp.stop();
  }

  /** The registers are about to be erased. */
  forget(): void {
    this.stop();
    this.#catchUp.forget();
  }
}
