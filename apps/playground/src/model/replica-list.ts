import { runtimeOf } from '@xstate-elect/processor';
import type { Host, World } from '@xstate-elect/simulator';

/** The guest that makes the user's changes, as the command line would. It starts with the first of them. */
export const OPERATOR = 'op';

export const SEATS = ['voting', 'joining', 'merging', 'sealed', 'copying', 'spare'] as const;

/** A replica's place in the list that it knows. One that is `joining` has lost its state, and copies the voters. */
export type Seat = (typeof SEATS)[number];

export interface ListView {
  readonly epoch: number;
  readonly members: readonly string[];
  readonly isChanging: boolean;
  /** Why the last change was not made. */
  readonly refusal: string | undefined;
}

export function seatOf({ state, processor, voting }: Host): Seat | undefined {
  const seat = state !== 'down' && processor ? runtimeOf(processor).replica?.seat : undefined;
  if (!seat) return undefined;
  if (seat.role === 'heir') return 'merging';
  if (seat.role === 'leaver') return 'sealed';
  if (seat.role === 'spare') return seat.handover.isProposed ? 'copying' : 'spare';
  return voting ? 'voting' : 'joining';
}

/** Makes the user's changes of the replica list, and follows what comes of them. */
export class ListChanges {
  /** Every replica that there has been. */
  readonly replicas: string[];
  readonly #world: World;
  /** The life of the operator in which the change that is under way began. */
  #begunIn: number | undefined;
  #refusal: string | undefined;

  constructor(world: World) {
    this.#world = world;
    this.replicas = [...world.replicas];
  }

  get hasOperator(): boolean {
    return [...this.#world.hosts].some(({ id }) => id === OPERATOR);
  }

  /** Why it cannot be proposed now, if it cannot. */
  obstacleTo(verb: 'add' | 'remove', id: string): string | undefined {
    const { members, isChanging } = this.view();
    if (isChanging) return 'a change is under way';
    if (this.hasOperator && this.#world.host(OPERATOR).state !== 'up') return `${OPERATOR} is not running`;
    if (verb === 'remove') return members.includes(id) ? undefined : `${id} is not in the list`;
    if (members.includes(id)) return `${id} is already in the list`;
    return this.replicas.includes(id) || id === nextReplica(this.replicas)
      ? undefined
      : `${id} is not the next replica`;
  }

  propose(verb: 'add' | 'remove', id: string): void {
    const world = this.#world;
    if (!this.replicas.includes(id)) {
      this.replicas.push(id);
      world.join(id);
    }
    world.start(OPERATOR);
    this.#begunIn = world.host(OPERATOR).life;
    this.#refusal = undefined;
    world.change(OPERATOR, { [verb]: [id] }, (error) => {
      this.#begunIn = undefined;
      this.#refusal = error && `${OPERATOR} could not ${verb} ${id}: ${error.message}.`;
    });
  }

  view(): ListView {
    const world = this.#world;
    const operator = this.#begunIn === undefined ? undefined : world.host(OPERATOR);
    return {
      epoch: world.roster?.epoch ?? 0,
      members: this.replicas.filter((id) => world.voters.includes(id)),
      isChanging: operator !== undefined && operator.life === this.#begunIn && operator.state !== 'down',
      refusal: this.#refusal,
    };
  }
}

export const nextReplica = (replicas: readonly unknown[]): string => `r${replicas.length}`;
