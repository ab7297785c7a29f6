import { RefusedError } from '@xstate-elect/communicate';
import { type Processor, runtimeOf } from '@xstate-elect/processor';
import type { EventOf } from '../../history';
import type { Participant } from '../procedure';
import type { Connection, Order, Reply } from './connection';
import type { AddEvent } from './journal';

/** Longer than the checker's patience, so that a request which nobody answers is a violation. */
const TIMEOUT = 20_000;

export interface Wish extends Pick<Order, 'actor' | 'op'>, Omit<AddEvent, 'type' | 'request'> {
  readonly id?: string;
  readonly timeout?: number;
}

function answerOf(reply: Reply): Pick<EventOf<'answered'>, 'outcome' | 'applied'> {
  if ('error' in reply) return { outcome: reply.error instanceof RefusedError ? 'refused' : 'unknown' };
  return { outcome: 'stored', ...(reply.applied && { applied: reply.applied }) };
}

/** One life of one participant: it makes requests, and writes them and all that it is shown into the history. */
export class Copy {
  readonly participant: Participant;
  readonly isHost: boolean;
  /** The names of its requests that have no answer yet. */
  readonly waiting = new Set<string>();
  readonly #connect: () => Connection;
  readonly #life: number;
  #connection: Connection | undefined;
  #connections = 0;
  #requests = 0;

  constructor(participant: Participant, isHost: boolean, connect: () => Connection) {
    this.participant = participant;
    this.isHost = isHost;
    this.#connect = connect;
    this.#life = participant.host.life;
  }

  get isAlive(): boolean {
    const { life, state, processor } = this.participant.host;
    return life === this.#life && state !== 'down' && !runtimeOf(processor as Processor).ended;
  }

  /** Any earlier connection is stopped, and hands its shards over while the new one starts. */
  connect(): void {
    if (!this.isAlive) return;
    this.#connection?.stop();
    // Its release may be the write at which the host's own disk fails.
    if (!this.isAlive) return;
    this.#connections++;
    this.#connection = this.#connect();
  }

  request({ actor, op, id, timeout = TIMEOUT, ...rest }: Wish): void {
    if (!this.isAlive) return;
    const { caller, record } = this.participant;
    const request = `${caller}.${++this.#requests}`;
    const event = op === 'ask' || op === 'send' ? ({ type: 'add', request, ...rest } as const) : undefined;
    this.waiting.add(request);
    record({ type: 'requested', request, sender: this.#name, actor, op, id, timer: rest.timer });
    this.#connection?.request({ actor, op, event, options: { id, timeout } }, (reply) => {
      if (this.waiting.delete(request)) record({ type: 'answered', request, ...answerOf(reply) });
    });
  }

  watch(actor: string): void {
    if (!this.isAlive) return;
    const watcher = this.#name;
    this.#connection?.watch(actor, (applied) => this.participant.record({ type: 'shown', actor, watcher, applied }));
  }

  /** It has crashed. */
  giveUp(): void {
    for (const request of this.waiting) this.participant.record({ type: 'answered', request, outcome: 'unknown' });
    this.waiting.clear();
  }

  get #name(): string {
    return `${this.participant.caller}/${this.#connections}`;
  }
}
