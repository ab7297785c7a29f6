import { singleton } from '@xstate-elect/cluster-actors/singleton';
import { type AnyActorLogic, type AnyStateMachine, fromCallback } from 'xstate';
import { pick, spread } from '../../random';
import type { Participant, PlannedCall, Procedure, RunContext } from '../procedure';
import { type Connection, toEntities, toSingleton } from './connection';
import { Copy, type Wish } from './copy';
import { Ending } from './ending';
import { journalFor } from './journal';

/** A singleton, or a kind of entities, that runs the journal machine. */
export interface MachineUse {
  /** Without them, it is a singleton. */
  readonly entities?: { readonly ids: readonly string[]; readonly shards: number; readonly idle: number };
  /** The first so many participants are hosts, and the others only send. */
  readonly hosts: number;
  /** How many requests each life of a participant makes, unless the faults stop first. */
  readonly requests: number;
}

const staying = /* @__PURE__ */ fromCallback(() => undefined);

function drawWish({ random, cast: { key, lease } }: Participant, { entities }: MachineUse): Wish {
  const actor = entities ? pick(random, entities.ids) : key;
  const timeout = random() < 0.1 ? spread(random, lease / 30, lease) : undefined;
  // A delete excuses much, so only one entity has any.
  if (actor === entities?.ids[1] && random() < 0.4) return { actor, op: 'delete', timeout };
  const op = entities ? pick(random, ['ask', 'ask', 'ask', 'send', 'read'] as const) : 'ask';
  if (op === 'read') return { actor, op, timeout };
  return {
    actor,
    op,
    timeout,
    id: op === 'ask' && actor !== entities?.ids[1] && random() < 0.25 ? 'shared' : undefined,
    timer: random() < (entities ? 0.2 : 0.1) ? Math.round(lease * (0.1 + 1.4 * random())) : undefined,
    isFragile: random() < 0.15,
    waits: random() < 0.3,
  };
}

/** The participants host the shipped `singleton` or entities, and send them events. */
export class Machines implements Procedure {
  readonly recurs = true;
  /** One for each life of each participant. */
  readonly copies: Copy[] = [];
  readonly #use: MachineUse;
  #journal: AnyStateMachine | undefined;
  #singleton: AnyActorLogic | undefined;

  constructor(use: MachineUse) {
    this.#use = use;
  }

  plan(participant: Participant): PlannedCall {
    const { index, random, cast } = participant;
    const isHost = index < this.#use.hosts;
    const copy = new Copy(participant, isHost, () => this.#connect(participant, isHost));
    this.copies.push(copy);
    return {
      logic: staying,
      input: {},
      beforeStart: () => {
        copy.connect();
        if (this.#use.requests > 0 && random() < 0.4) copy.watch(pick(random, this.#use.entities?.ids ?? [cast.key]));
        this.#requestLater(copy, this.#use.requests);
      },
      resign: () => copy.connect(),
      leave: () => copy.giveUp(),
    };
  }

  endAfterCalm(run: RunContext): () => boolean {
    const ids = this.#use.entities?.ids;
    const reads = ids?.map((actor): Wish => ({ actor, op: 'read' })) ?? [];
    const ending = new Ending(run, this.copies, [...reads, { actor: ids?.[0] ?? run.cast.key, op: 'ask' }]);
    return () => ending.advance();
  }

  #connect({ host, cast: { key, lease }, record }: Participant, isHost: boolean): Connection {
    const { entities } = this.#use;
    const hosting = { key, lease, grace: lease / 5, host: isHost };
    this.#journal ??= journalFor(record);
    if (entities)
      return toEntities(host, hosting, { machine: this.#journal, shards: entities.shards, idle: entities.idle });
    this.#singleton ??= singleton(this.#journal);
    return toSingleton(host, hosting, this.#singleton);
  }

  #requestLater(copy: Copy, left: number): void {
    if (left === 0) return;
    const { host, random, cast, isCalm } = copy.participant;
    const pause = random() < 0.3 ? 0 : spread(random, cast.lease / 30, 0.8 * cast.lease);
    host.clock.setTimeout(() => {
      if (isCalm() || !copy.isAlive) return;
      copy.request(drawWish(copy.participant, this.#use));
      this.#requestLater(copy, left - 1);
    }, pause);
  }
}
