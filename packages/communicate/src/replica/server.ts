import * as v from 'valibot';
import type { AnyActorRef } from 'xstate';
import { describeLink } from '../attach';
import { quote, StorageError } from '../errors';
import { extend } from '../extend';
import type { Link, Server } from '../link';
import { explainMismatch, type Reply, type Request } from '../messages';
import type { Serving, Space } from '../space';
import { Journal } from './journal';
import {
  type ClusterRequest,
  type Founding,
  type Page,
  type ReplicaRecord,
  recordSchema,
  type Standing,
} from './membership';
import { Newsroom } from './newsroom';
import { Registers, registerName } from './registers';
import { type ReplicaHost, replicaMachine } from './replica';
import { Subscriptions } from './subscriptions';

/** The stored key of the replica's own record. It has no colon, so it is no register's name. */
const RECORD = 'replica';

/** Callers past this many are not woken when the replica begins to vote. They find out on their next resend. */
const MOST_ASKERS = 10_000;

/** Answers requests, as far as the replica's statechart allows. */
export class ReplicaServer implements Server, ReplicaHost {
  readonly #link: Link;
  readonly #journal = new Journal();
  readonly #subscriptions = new Subscriptions();
  readonly #newsroom: Newsroom;
  readonly #askers = new Set<string>();
  readonly registers: Registers;
  #record: ReplicaRecord;
  #machine: AnyActorRef | undefined;
  #phase: 'silent' | 'empty' | 'voting' = 'silent';
  #bootstrap: boolean;
  /** The founder that this replica has told that it is still empty. That one may have founded a cluster with it. */
  #pledgedTo: string | undefined;

  constructor(link: Link) {
    const { protocol, replicas, newId, bootstrap } = link.settings;
    this.#link = link;
    this.#newsroom = new Newsroom(link, this.#subscriptions);
    this.#bootstrap = bootstrap;
    this.registers = new Registers(link.spaces, this.#journal);
    this.#record = { protocol, replicas: [...replicas], incarnation: newId(), founding: null, lives: [], reserved: [] };
  }

  start(): void {
    const { id, replicas } = this.#link.settings;
    const scope = { ...describeLink(this.#link), space: 'cluster', key: '' };
    this.#machine = this.#link.spawn(replicaMachine, 'replica', { scope, me: replicas.indexOf(id) });
    this.#machine.subscribe({ error: (error) => this.#link.fail(error as Error) });
    this.#machine.start();
  }

  wake(): void {
    if (this.#phase === 'empty') this.#machine?.send({ type: 'lookAgain' });
  }

  close(): void {
    this.#phase = 'silent';
    this.#newsroom.close();
    this.#journal.log?.close();
  }

  load(): void {
    const { storage, id } = this.#link.settings;
    let opened = false;
    let entries: Iterable<readonly [string, unknown]> | undefined = storage ? undefined : [];
    let loaded = false;
    const takeIn = (): void => {
      if (!opened || !entries) return;
      try {
        this.#restore(entries);
        loaded = true;
      } catch (error) {
        this.#link.fail(error as Error);
      }
      entries = undefined;
    };
    const log = storage?.open(id, {
      loaded: (stored) => {
        entries = stored;
        takeIn();
      },
      failed: (error) => {
        this.#phase = 'silent';
        if (loaded) this.#machine?.send({ type: 'storageFailed', reason: error.message });
        else this.#link.fail(error);
      },
    });
    this.#journal.log = log;
    opened = true;
    takeIn();
  }

  releasePledge(peer: number): void {
    if (this.#pledgedTo === this.#link.settings.replicas[peer]) this.#pledgedTo = undefined;
  }

  discardCopy(): void {
    this.registers.erase();
  }

  absorb(entries: readonly (readonly [string, unknown])[]): void {
    for (const [name, stored] of entries) this.registers.absorb(name, stored, this.#link.settings.clock.now());
  }

  save(founding: Founding, lives: readonly number[], reserved: readonly number[]): void {
    this.#phase = 'silent';
    // The record goes last, so a crash halfway leaves a replica that is still empty.
    this.registers.writeAll(this.#link.settings.clock.now());
    this.#remember({ founding, lives: [...lives], reserved: [...reserved] });
    this.#journal.whenDurable(undefined, () => this.#machine?.send({ type: 'saved' }));
  }

  vote(): void {
    const { id, replicas } = this.#link.settings;
    this.#phase = 'voting';
    this.#link.report({ type: 'ready', cluster: this.#record.founding?.cluster ?? '' });
    const askers = [...new Set([...this.#askers, ...replicas])];
    this.#askers.clear();
    this.#link.send(
      askers.filter((asker) => asker !== id),
      { type: 'awake' },
    );
    this.#link.calls.nudge(id);
  }

  refuseBootstrap(reason: string): void {
    if (this.#bootstrap) this.#link.report({ type: 'bootstrap.refused', reason });
    this.#bootstrap = false;
  }

  serve(from: string, request: Request): void {
    const { setup, spaces } = this.#link;
    const space = spaces.get(request.space);
    if (request.setup !== setup) {
      const reason = explainMismatch(setup, request.setup);
      this.#link.report({ type: 'message.dropped', from, reason: `refused: ${reason}` });
      this.#reply(from, request, 'refused', reason);
    } else if (!space?.isRequest(request.body)) {
      this.#link.report({ type: 'message.dropped', from, reason: 'malformed request' });
    } else if (request.space === 'cluster' && (request.body as ClusterRequest).op === 'meet') {
      this.#meet(from, request);
    } else if (this.#phase !== 'voting') {
      if (this.#askers.size < MOST_ASKERS) this.#askers.add(from);
    } else if (request.cluster !== undefined && request.cluster !== this.#record.founding?.cluster) {
      this.#reply(from, request, 'foreign', null);
    } else if (request.space === 'cluster') {
      this.#serveCluster(from, request);
    } else {
      this.#serveRegister(from, request);
    }
  }

  #restore(entries: Iterable<readonly [string, unknown]>): void {
    const { protocol, replicas, clock } = this.#link.settings;
    let found: ReplicaRecord | undefined;
    for (const [name, stored] of entries) {
      if (stored === null) continue;
      if (name !== RECORD) this.registers.absorb(name, stored, clock.now());
      else if (v.is(recordSchema, stored)) found = stored;
      else throw new StorageError("the replica's stored record is not in a known form");
    }
    if (found?.founding) {
      if (found.protocol !== protocol) {
        throw new StorageError(`the stored data is for the protocol ${quote(found.protocol)}, not ${quote(protocol)}`);
      }
      if (JSON.stringify(found.replicas) !== JSON.stringify(replicas)) {
        throw new StorageError(`the stored data is for another replica list: ${quote(found.replicas.join(','))}`);
      }
      this.#record = found;
      this.refuseBootstrap('this replica already belongs to a cluster: remove the bootstrap option');
      this.#machine?.send({ type: 'loaded', hasState: true });
      return;
    }
    // What a copy left before it was cut short may be another cluster's than the one that this replica will join.
    this.registers.erase();
    // A founder that restarts before it hears of the founding must still find its incarnation among the founders.
    this.#remember({ incarnation: (found ?? this.#record).incarnation });
    this.#journal.whenDurable(RECORD, () => {
      this.#phase = 'empty';
      this.#machine?.send({ type: 'loaded', hasState: false });
    });
  }

  #remember(change: Partial<ReplicaRecord>): void {
    this.#record = { ...this.#record, ...change };
    this.#journal.put(RECORD, this.#record);
  }

  #meet(from: string, request: Request): void {
    if (this.#phase === 'silent') return;
    const { incarnation, founding, reserved } = this.#record;
    const bootstrap = this.#bootstrap && (this.#pledgedTo ?? from) === from;
    const confirming = this.#machine?.getSnapshot().value === 'confirming';
    const standing: Standing = { incarnation, founding, reserved, bootstrap, confirming, keys: this.registers.size };
    const { id, replicas } = this.#link.settings;
    if (this.#phase === 'empty' && from !== id && replicas.includes(from)) {
      const isFounder = (request.body as Extract<ClusterRequest, { op: 'meet' }>).confirming;
      if (isFounder) this.#pledgedTo ??= from;
      this.#machine?.send(isFounder ? { type: 'pledged' } : { type: 'greeted', from: replicas.indexOf(from) });
    }
    this.#reply(from, request, 'ok', standing);
  }

  #serveCluster(from: string, request: Request): void {
    const body = request.body as ClusterRequest;
    const { replicas, clock } = this.#link.settings;
    const peer = replicas.indexOf(from);
    if (body.op === 'ping' || body.op === 'meet') this.#reply(from, request, 'ok', null);
    else if (peer >= 0 && body.cluster === this.#record.founding?.cluster) {
      const raise = (vector: 'lives' | 'reserved'): boolean => {
        const old = this.#record[vector];
        if (body.life <= (old[peer] ?? 0)) return false;
        this.#remember({ [vector]: replicas.map((_, index) => (index === peer ? body.life : (old[index] ?? 0))) });
        return true;
      };
      raise('reserved');
      const entries = body.op === 'copy' && this.registers.page(body.after, raise('lives'), clock.now());
      const page: Page | null = entries
        ? { ...entries, lives: this.#record.lives, reserved: this.#record.reserved }
        : null;
      this.#journal.whenDurable(undefined, () => this.#reply(from, request, 'ok', page));
    }
  }

  #serveRegister(from: string, request: Request): void {
    const { space, key } = request;
    const link = this.#link;
    const name = registerName(space, key);
    const now = link.settings.clock.now();
    let shown: string | undefined = name;
    const serving: Serving<unknown> = {
      now,
      key,
      read: (other) => {
        shown = undefined;
        return this.registers.get(registerName(space, other));
      },
      all: () => {
        shown = undefined;
        return this.registers.within(space);
      },
      subscribe: (topic, waiting) => this.#subscriptions.add(topic, from, waiting, now),
      publish: (topic, body) => this.#newsroom.publish(this.#record.founding?.cluster ?? '', topic, body, from, now),
    };
    const { verdict, body } = this.registers.serve(link.spaces.get(space) as Space, name, request.body, serving);
    if (request.call !== undefined) this.#journal.whenDurable(shown, () => this.#reply(from, request, verdict, body));
  }

  #reply(to: string, { call }: Request, verdict: Reply['verdict'], body: unknown): void {
    if (call === undefined) return;
    const { founding, lives } = this.#record;
    const reply: Reply = { type: 'reply', call, cluster: founding?.cluster, verdict, body };
    this.#link.send([to], lives.length > 0 ? extend(reply, { lives }) : reply);
  }
}
