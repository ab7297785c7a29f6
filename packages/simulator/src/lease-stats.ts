import { BATCH } from '@xstate-elect/communicate';
import type { HistoryEvent } from './history';
import type { Letter } from './world/entries';
import type { World } from './world/world';

export const HARD_LEASE_STATES = [
  'claim of a forgotten key',
  'renewal of a forgotten key',
  'floors that differ',
  'claim that opens different terms',
  'copy with a floor',
  'batched renewal',
  'lease declined in a batch',
  'wait for a rest',
  'section that lost its lease',
  'hand-over between releases',
  'lease before the upgrade',
] as const;

type HardLeaseState = (typeof HARD_LEASE_STATES)[number];

interface Body {
  readonly op?: string;
  readonly orLater?: true;
  readonly term?: number;
  readonly token?: number;
  readonly remaining?: number;
  readonly floor?: number;
}

/** Notes how far a run's leases got, from the letters that were sent. */
export class LeaseStats {
  readonly #world: World;
  readonly #seen: { add(state: HardLeaseState): void };
  /** The calls whose replies are of interest. A claim also has the last term and floor that a vote named. */
  readonly #calls = new Map<string | undefined, { kind: string; term?: number; floor?: number }>();
  readonly #keys = new Map<string, string>();
  /** Whether each key's last holder was of release 1. */
  readonly #wasOld = new Map<string | undefined, boolean>();

  constructor(world: World, seen: { add(state: HardLeaseState): void }) {
    this.#world = world;
    this.#seen = seen;
  }

  sent({ to, message }: Letter): void {
    if (message.type !== 'request' && message.type !== 'reply') return;
    const seen = this.#seen;
    const body = (message.body ?? {}) as Body;
    if (message.type === 'request') {
      const kind = message.space === BATCH ? BATCH : body.orLater ? 'claim' : body.op;
      if (kind && !this.#calls.has(message.call)) this.#calls.set(message.call, { kind });
      if (kind !== 'claim' && kind !== 'renew') return;
      const isForgotten = this.#world.host(to).disk?.synced.get(`${message.space}:${message.key}`) === null;
      if (isForgotten) seen.add(kind === 'claim' ? 'claim of a forgotten key' : 'renewal of a forgotten key');
      return;
    }
    const call = this.#calls.get(message.call);
    if (call?.kind === 'claim' && body.term !== undefined) {
      if ((call.term ?? body.term) !== body.term) seen.add('claim that opens different terms');
      if ((call.floor ?? message.floor) !== message.floor) seen.add('floors that differ');
      call.term = body.term;
      call.floor = message.floor;
    } else if (call?.kind === BATCH) {
      seen.add('batched renewal');
      if (Array.isArray(body) && body.length > 0) seen.add('lease declined in a batch');
    } else if (call?.kind === 'peek' && body.token === 0 && body.remaining) seen.add('wait for a rest');
    else if (call?.kind === 'copy' && body.floor) seen.add('copy with a floor');
    else if (call?.kind === 'renew' && message.floor === undefined) seen.add('lease before the upgrade');
  }

  observe(event: HistoryEvent, id: string): void {
    if (event.type === 'call') this.#keys.set(event.caller, event.key);
    else if (event.type === 'error' && event.error === 'LeadershipLostError') {
      this.#seen.add('section that lost its lease');
    } else if (event.type === 'acquired') {
      const [key, isOld] = [this.#keys.get(event.caller), this.#world.outdated.includes(id)];
      if (this.#wasOld.get(key) === !isOld) this.#seen.add('hand-over between releases');
      this.#wasOld.set(key, isOld);
    }
  }
}
