import { CHECKPOINT, kindKey } from '@xstate-elect/checkpoint';
import { newParticipant, quote, RefusedError, scopeFor } from '@xstate-elect/communicate';
import { watchNames } from '@xstate-elect/leadership';
import { captureContext, type Processor } from '@xstate-elect/processor';
import type { ActorRefFrom, EventFrom } from 'xstate';
import { ACTOR_LIMITS } from '../limits';
import { hostPool, SINGLETON_VALUE, shardPool } from '../names';
import { report } from '../report';
import { ReadEstimate } from './budget';
import { type HostEffects, hostMachine, knowsNewerHost } from './host-machine';
import { Seats } from './seats';
import { type Hosting, Shard } from './shard';

export interface HostOptions extends Omit<Hosting, 'estimate' | 'inContext' | 'awaitsNewerHost'> {
  /** The kind has another number of shards, so this host has ended. */
  onRefused(error: Error): void;
}

/** Hosts a singleton or a share of a kind's shards in one processor, as its statechart commands. */
export class Host implements HostEffects {
  readonly #options: HostOptions;
  readonly #chart: ActorRefFrom<typeof hostMachine>;
  readonly #membership: Seats;
  readonly #shards: Seats;
  #stopWatching: (() => void) | undefined;

  constructor(options: HostOptions) {
    const { runtime, address, shards, lease, grace, definition } = options;
    const { key, isSingleton } = address;
    const { version } = definition;
    const hosting: Hosting = {
      ...options,
      estimate: new ReadEstimate(),
      inContext: captureContext(),
      awaitsNewerHost: () => this.#awaitsNewerHost(),
    };
    const shared = {
      runtime,
      onProblem: (error: Error) => this.noteProblem(error),
      onEmpty: () => this.#checkLeft(),
    };
    this.#options = options;
    this.#membership = new Seats({
      ...shared,
      id: 'membership',
      input: { pool: hostPool(address), size: ACTOR_LIMITS.hosts, lease, value: { version } },
      work: ({ name = 0, signal }, end) => {
        signal.addEventListener('abort', () => end());
        this.#tell({ type: 'named', name });
      },
    });
    this.#shards = new Seats({
      ...shared,
      id: 'seat',
      input: {
        ...(isSingleton ? { key } : { pool: shardPool(address), size: shards }),
        lease,
        grace,
        value: isSingleton ? SINGLETON_VALUE : { shards },
      },
      work: (term, end) => new Shard(hosting, term, end).start(),
    });
    const scope = scopeFor(newParticipant(runtime), CHECKPOINT, kindKey(key));
    this.#chart = runtime.spawn(hostMachine, 'host', { scope, effects: this, isSingleton, shards, version });
    this.#chart.subscribe({ complete: () => this.#stopWatching?.() });
  }

  start(): void {
    this.#chart.start();
  }

  /** Calls back once its shards are handed over. */
  stop(onStopped?: () => void): void {
    if (this.#chart.getSnapshot().status !== 'active') {
      onStopped?.();
      return;
    }
    this.#chart.subscribe({ complete: onStopped });
    this.#tell({ type: 'leave' });
  }

  setMembership(isMember: boolean): void {
    this.#membership.resize(Number(isMember));
  }

  setShare(shards: number): void {
    this.#shards.resize(shards);
    this.#checkLeft();
  }

  watchMembers(): void {
    const { runtime, address } = this.#options;
    if (runtime.ended) return;
    this.#stopWatching ??= watchNames(runtime.actor as Processor, { pool: hostPool(address) }, (holders) => {
      const members = holders?.map(({ name, value }) => ({ name, version: Number(Object(value).version) }));
      if (members) this.#tell({ type: 'members', members });
    });
  }

  noteProblem({ message: reason }: Error): void {
    report(this.#options.runtime, { type: 'actor.failed', key: this.#options.address.key, reason });
  }

  refuse(known: unknown): void {
    const { address, shards, onRefused } = this.#options;
    const error = new RefusedError(`the kind ${quote(address.key)} has ${Number(known)} shards, not ${shards}`);
    this.noteProblem(error);
    onRefused(error);
  }

  #awaitsNewerHost(): boolean {
    const { context } = this.#chart.getSnapshot();
    // Later, since making way ends the shard that is asking.
    if (!context.isOutdated) this.#options.runtime.clock.setTimeout(() => this.#tell({ type: 'metNewerState' }), 0);
    return context.members === null || knowsNewerHost(context);
  }

  #checkLeft(): void {
    if (this.#membership.isEmpty && this.#shards.isEmpty) this.#tell({ type: 'left' });
  }

  #tell(event: EventFrom<typeof hostMachine>): void {
    if (this.#chart.getSnapshot().status === 'active') this.#chart.send(event);
  }
}
