import { CHECKPOINT, type CheckpointRequest, type ReadRequest, type WriteRequest } from '@xstate-elect/checkpoint';
import type { Parcel } from '@xstate-elect/cluster-actors/letters';
import { actorName } from '@xstate-elect/cluster-actors/names';
import { type Question, RELAY } from '@xstate-elect/communicate';
import type { HistoryEvent } from './history';
import type { Letter } from './world/entries';

export const HARD_MACHINE_STATES = [
  'take-over',
  'take-over with a write at a minority',
  'two hosts at once',
  'fenced read',
  'fenced write',
  'resend of an applied event',
  'resend to the next host',
  'event past the horizon',
  'refused event',
  'repeated ask id',
  'entity read again in one term',
  'timer after a take-over',
  'wake from the index',
  'purge',
] as const;

interface ShardFacts {
  token: number;
  /** The replicas that have accepted its last write. */
  accepted: Set<string>;
  /** The names that have been read under `token`. */
  readonly read: Set<string>;
}

/** Which hard states the hosts of a singleton or of entities have reached, read from their calls and letters. */
export class MachineStats {
  readonly #replicas: readonly string[];
  readonly #seen: { add(state: (typeof HARD_MACHINE_STATES)[number]): unknown };
  readonly #shards = new Map<string, ShardFacts>();
  readonly #accepted = new WeakMap<object, Set<string>>();
  readonly #calls = new Map<string, CheckpointRequest>();
  /** By request: who first wrote a step that holds it, in which shard and term. */
  readonly #written = new Map<string, { id: string; shard: ShardFacts; token: number }>();
  /** The checkpoint that each request is for, while it has no answer. */
  readonly #waiting = new Map<string, string>();
  readonly #actors = new Map<string, string>();
  readonly #watched = new Set<string>();
  /** The checkpoints that were last read while nobody was asking for them. */
  readonly #woken = new Set<string>();
  readonly #askIds = new Set<string>();

  constructor(replicas: readonly string[], seen: { add(state: (typeof HARD_MACHINE_STATES)[number]): unknown }) {
    this.#replicas = replicas;
    this.#seen = seen;
  }

  asked(id: string, { space, key, body }: Question): void {
    const request = body as CheckpointRequest;
    if (space !== CHECKPOINT || request.op === 'count') return;
    const { token = 0 } = request;
    const shard = this.#shards.get(key) ?? { token, accepted: new Set(), read: new Set() };
    this.#shards.set(key, shard);
    if (token < shard.token) this.#seen.add('two hosts at once');
    else if (request.op === 'read') this.#noteRead(shard, token, request);
    else this.#noteWrite(id, shard, request);
  }

  sent({ from, message }: Letter): void {
    if (message.type === 'reply') {
      const request = this.#calls.get(message.call);
      if (request && message.verdict === 'ok') this.#accepted.get(request)?.add(from);
      if (request && message.verdict === 'declined')
        this.#seen.add(request.op === 'read' ? 'fenced read' : 'fenced write');
    } else if (message.type === 'request' && message.space === CHECKPOINT && message.call) {
      this.#calls.set(message.call, message.body as CheckpointRequest);
    } else if (message.type === 'request' && message.space === RELAY) {
      for (const { event } of (message.body as Partial<Parcel>).items ?? []) {
        const written = event && this.#written.get(JSON.parse(event).request);
        if (written) this.#seen.add('resend of an applied event');
        if (written && written.id !== message.key) this.#seen.add('resend to the next host');
      }
    }
  }

  observe(event: HistoryEvent): void {
    if (event.type === 'requested') {
      const { request, actor, id } = event;
      for (const names of [this.#waiting, this.#actors]) names.set(request, actorName(actor));
      if (id && this.#askIds.has(`${actor} ${id}`)) this.#seen.add('repeated ask id');
      this.#askIds.add(`${actor} ${id}`);
    } else if (event.type === 'answered') {
      this.#waiting.delete(event.request);
      if (event.outcome === 'refused') this.#seen.add('refused event');
    } else if (event.type === 'shown' && event.watcher) this.#watched.add(actorName(event.actor));
    else if (event.type === 'fired') {
      const written = this.#written.get(event.request);
      if (written && written.token < written.shard.token) this.#seen.add('timer after a take-over');
      if (this.#woken.has(this.#actors.get(event.request) ?? '')) this.#seen.add('wake from the index');
    }
  }

  #noteRead(shard: ShardFacts, token: number, { names }: ReadRequest): void {
    if (token > shard.token) {
      const { size } = shard.accepted;
      this.#seen.add('take-over');
      if (size > 0 && size <= this.#replicas.length / 2) this.#seen.add('take-over with a write at a minority');
      shard.token = token;
      shard.accepted = new Set();
      shard.read.clear();
    }
    for (const name of names) {
      if (shard.read.has(name)) this.#seen.add('entity read again in one term');
      shard.read.add(name);
      if (this.#watched.has(name) || [...this.#waiting.values()].includes(name)) this.#woken.delete(name);
      else this.#woken.add(name);
    }
  }

  #noteWrite(id: string, shard: ShardFacts, request: WriteRequest): void {
    // A replica asks itself without a letter.
    shard.accepted = new Set(this.#replicas.filter((one) => one === id));
    this.#accepted.set(request, shard.accepted);
    if (request.purge) this.#seen.add('purge');
    for (const [, value] of request.values) {
      if (value.includes('"isUnsure"')) this.#seen.add('event past the horizon');
      for (const name of this.#waiting.keys()) {
        if (!this.#written.has(name) && value.includes(`"${name}"`))
          this.#written.set(name, { id, shard, token: shard.token });
      }
    }
  }
}
