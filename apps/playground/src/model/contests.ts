import type { Scope } from '@xstate-elect/communicate';
import { hasWonClaim, highestTerm } from '@xstate-elect/leadership/claim';
import { parentOf } from '@xstate-elect/xstate-adapter';
import type { AnyActorRef } from 'xstate';
import { machineOf, snapshotOf } from './actors';

export type Coin = 'high' | 'low';

export interface Entrant {
  readonly id: string;
  /** The index of the last stage that it has reached. */
  readonly reached: number;
  readonly outcome: 'running' | 'through' | 'out';
  /** By stage. */
  readonly coins: readonly (Coin | undefined)[];
}

/** One election or sifting. A key has one for each term, and a pool one for each name. */
export interface Contest {
  readonly title: string;
  readonly name: number | undefined;
  readonly stages: readonly string[];
  readonly entrants: readonly Entrant[];
}

const SIFTERS = ['naiveSifter', 'poisonPill', 'heterogeneousPoisonPill'];

interface Attempt {
  readonly id: string;
  readonly actor: AnyActorRef;
  readonly pills: AnyActorRef[];
  /** Given if `actor` is a leadership's first claim, which was the whole election of this term. */
  readonly wonTerm?: number;
}

const coinOf = (pill: AnyActorRef): Coin | undefined => snapshotOf(pill).context.priority ?? undefined;

function entrantOf({ id, actor, pills, wonTerm }: Attempt): Entrant {
  if (wonTerm) return { id, outcome: 'through', reached: 0, coins: [undefined] };
  const { context, value, status, machine } = snapshotOf(actor);
  const outcome = value === 'won' || value === 'survived' ? 'through' : status === 'active' ? 'running' : 'out';
  if (SIFTERS.includes(machine.id)) return { id, outcome, reached: 0, coins: [coinOf(actor)] };
  if (machine.id === 'leaderElect')
    return { id, outcome, reached: context.round, coins: [undefined, ...pills.map(coinOf)] };
  const matches = Math.ceil(Math.log2(context.leaves)) - Math.floor(Math.log2(context.node));
  return { id, outcome, reached: matches, coins: [] };
}

function stagesOf(actor: AnyActorRef, entrants: readonly Entrant[]): string[] {
  const { machine, context } = snapshotOf(actor);
  if (SIFTERS.includes(machine.id)) return ['Started', 'Survived'];
  const isTournament = machine.id === 'tournament';
  const length = Math.max(...entrants.map(({ reached }) => reached));
  const rounds = Array.from({ length }, (_, index) => `${isTournament ? 'Match' : 'Round'} ${index + 1}`);
  return [isTournament || context.scope.protocol === 'paper' ? 'Doorway' : 'Gate', ...rounds, 'Won'];
}

function subjectOf({ actor, wonTerm }: Attempt): Pick<Contest, 'title' | 'name'> {
  const { space, key, envelope }: Scope = snapshotOf(actor).context.scope;
  const name = space === 'name' || space === 'leasedName' ? Number.parseInt(key, 10) : undefined;
  const term = wonTerm ?? (envelope as { term?: number } | undefined)?.term;
  const parts = [name !== undefined && `name ${name}`, term !== undefined && `term ${term}`];
  return { title: parts.filter(Boolean).join(', '), name };
}

/** Who got how far, read from the snapshots of the machines that compete. */
export class Contests {
  readonly #entries = new Map<AnyActorRef, Attempt>();

  add(id: string, actor: AnyActorRef): void {
    const kind = machineOf(actor)?.id ?? '';
    const above = this.#entries.get(parentOf(actor) as AnyActorRef);
    if (SIFTERS.includes(kind) && above) above.pills.push(actor);
    else if ([...SIFTERS, 'leaderElect', 'tournament'].includes(kind))
      this.#entries.set(actor, { id, actor, pills: [] });
    else if (actor.id === 'claim') this.#noteClaim(id, actor);
  }

  /** A first claim that does not win goes on in `leaderElect`, or gives up. */
  #noteClaim(id: string, actor: AnyActorRef): void {
    const leadership = parentOf(actor) as AnyActorRef;
    const complete = (): void => {
      const { status, output } = snapshotOf(actor);
      const { context, machine } = snapshotOf(leadership);
      if (machine.id !== 'leadership' || status !== 'done' || !hasWonClaim(context, output)) return;
      this.#entries.set(actor, { id, actor, pills: [], wonTerm: highestTerm(context, output) });
    };
    actor.subscribe({ complete, error: () => undefined });
  }

  /** In the order in which they began. */
  list(): Contest[] {
    const groups = new Map<string, [Attempt, ...Attempt[]]>();
    for (const attempt of this.#entries.values()) {
      const { title } = subjectOf(attempt);
      groups.set(title, [...(groups.get(title) ?? []), attempt] as [Attempt, ...Attempt[]]);
    }
    return [...groups.values()].map((attempts) => {
      // Whoever enters again, as after a restart, is shown by the latest attempt, unless an earlier one won.
      const byId = new Map<string, Entrant>();
      for (const attempt of attempts) {
        if (byId.get(attempt.id)?.outcome !== 'through') byId.set(attempt.id, entrantOf(attempt));
      }
      const entrants = [...byId.values()];
      const [first] = attempts;
      return { ...subjectOf(first), stages: stagesOf(first.actor, entrants), entrants };
    });
  }
}
