import type { Msg, NatsConnection, PermissionViolationError, Status } from '@nats-io/transport-node';
import { TransportError, type TransportInput } from '@xstate-elect/communicate';
import { afterTask } from '@xstate-elect/event-loop';
import type { Notify } from '../define';
import { readFrame, TOO_LARGE } from '../frames';
import { addressOf, idInUse, newInstance } from '../helpers';
import { TRANSPORT_LIMITS } from '../limits';
import { CONNECTION_LOST, natsFailure } from './connection';
import type { NatsFinder } from './finder';
import { writePending } from './internals';
import { Reassembler, split } from './parts';
import { watchStatus } from './status';
import { findInboxOf, findSubjectOf, inboxOf, readSubject, subjectOf } from './subjects';

const { queuedBytes, frameBytes } = TRANSPORT_LIMITS;

/** How often a replica announces its id, to find a duplicate that a divided NATS cluster had hidden. */
const ID_CHECK = 2000;
/** How often a peer that was not configured is pinged until it answers, since it may never ping us. */
const PING_PAUSE = 1000;
/** How long a starting replica waits for the holder of its id to answer. With no holder, NATS says so at once. */
const CLAIM_TIME = 1000;
/** The client does not tell what it has queued, so the server is asked to confirm after this many bytes. */
const CONFIRM_BYTES = 2 ** 20;

const encoder = new TextEncoder();
const decoder = new TextDecoder();

export interface EndpointHost {
  readonly input: TransportInput;
  readonly notify: Notify;
  readonly finder: NatsFinder;
}

/** Sends and receives for one processor on a NATS connection. */
export class NatsEndpoint {
  readonly #connection: NatsConnection;
  readonly #prefix: string;
  readonly #id: string;
  readonly #input: TransportInput;
  readonly #finder: NatsFinder;
  readonly #notify: Notify;
  readonly #instance = newInstance();
  readonly #reassembler = new Reassembler();
  readonly #connected = new Set<string>();
  readonly #undo: (() => void)[] = [];
  #peers: ReadonlySet<string> = new Set();
  #pingTimer: ReturnType<typeof setInterval> | undefined;
  #phase: 'claiming' | 'subscribed' | 'stopped' = 'claiming';
  #online = true;
  #unconfirmed = 0;
  #confirming = false;
  #overflowing = false;

  constructor(connection: NatsConnection, prefix: string, { input, notify, finder }: EndpointHost) {
    this.#connection = connection;
    this.#prefix = prefix;
    this.#id = input.id;
    this.#input = input;
    this.#finder = finder;
    this.#notify = notify;
  }

  async start(): Promise<void> {
    const connection = this.#connection;
    const address = addressOf(this.#input);
    const isReplica = address !== undefined;
    this.#undo.push(watchStatus(connection, (status) => this.#follow(status)));
    // Two processes under one replica's id would vote twice, so a replica asks before it listens.
    const isTaken = isReplica && (await this.#isIdTaken());
    if (this.#phase === 'stopped') return;
    if (isTaken) throw new TransportError(idInUse(this.#id));
    const subscription = connection.subscribe(inboxOf(this.#prefix, this.#id), {
      callback: (error, message) => (error ? this.#fail(natsFailure(error.message)) : this.#receive(message)),
    });
    const timer = isReplica ? setInterval(() => this.#publish(this.#id, 'here', this.#instance), ID_CHECK) : undefined;
    this.#undo.push(() => {
      clearInterval(timer);
      subscription.unsubscribe();
    });
    if (isReplica) this.#answerFinds(address);
    this.#phase = 'subscribed';
    this.#greet();
    if (isReplica) this.#notify({ type: 'claimed' });
    this.#finder.attach({ broadcast: (search) => this.#broadcast(search), flush: () => connection.flush() });
  }

  setPeers(peers: readonly string[]): void {
    const added = peers.filter((peer) => !this.#peers.has(peer));
    this.#peers = new Set(peers);
    for (const peer of this.#connected) if (!this.#peers.has(peer)) this.#connected.delete(peer);
    this.#ping(added);
    if (added.every((peer) => this.#input.replicas.includes(peer))) return;
    this.#pingTimer ??= setInterval(
      () => this.#ping([...this.#peers].filter((peer) => !this.#connected.has(peer))),
      PING_PAUSE,
    );
  }

  write(peer: string, frame: string): void {
    const most = this.#connection.info?.max_payload;
    if (most === undefined || !this.#online || this.#phase !== 'subscribed') return;
    const bytes = encoder.encode(frame);
    const wasOverflowing = this.#overflowing;
    this.#overflowing = this.#unconfirmed + bytes.length > queuedBytes;
    if (!this.#overflowing) {
      for (const [kind, payload] of split(bytes, most)) this.#publish(peer, kind, payload);
      this.#unconfirmed += bytes.length;
    } else if (!wasOverflowing) {
      const reason = `not sent: NATS has left more than the limit of ${queuedBytes} bytes unread`;
      this.#notify({ type: 'dropped', from: peer, reason });
    }
    if (this.#unconfirmed >= CONFIRM_BYTES && !this.#confirming) void this.#confirm();
  }

  stop(): void {
    this.#phase = 'stopped';
    clearInterval(this.#pingTimer);
    for (const undo of this.#undo.splice(0)) undo();
  }

  async #isIdTaken(): Promise<boolean> {
    const subject = subjectOf(this.#prefix, this.#id, this.#id, 'claim');
    try {
      // The holder may be as far from the server as we are.
      const timeout = CLAIM_TIME + 3 * (await this.#connection.rtt());
      const answer = this.#connection.request(subject, '', { timeout });
      this.#writeSoon();
      return !!(await answer);
    } catch {
      return false;
    }
  }

  #answerFinds(address: string): void {
    const subscription = this.#connection.subscribe(findInboxOf(this.#prefix), {
      callback: (error, message) => {
        const from = error ? undefined : readSubject(message.subject)?.from;
        if (from !== undefined && from !== this.#id)
          this.#publish(from, 'found', JSON.stringify([message.string(), address]));
      },
    });
    this.#undo.push(() => subscription.unsubscribe());
  }

  #broadcast(search: string): boolean {
    this.#publishOn(findSubjectOf(this.#prefix, this.#id), search);
    return this.#online;
  }

  #ping(peers: Iterable<string>): void {
    if (this.#phase === 'subscribed') for (const peer of peers) this.#publish(peer, 'ping');
  }

  #writeSoon(): void {
    afterTask(() => writePending(this.#connection));
  }

  async #confirm(): Promise<void> {
    const bytes = this.#unconfirmed;
    this.#confirming = true;
    // It is rejected when the connection drops, and the client then forgets its queue.
    await this.#connection.flush().catch(() => {});
    this.#confirming = false;
    this.#unconfirmed -= bytes;
  }

  #publish(to: string, kind: string, payload?: Uint8Array | string): void {
    this.#publishOn(subjectOf(this.#prefix, to, this.#id, kind), payload);
  }

  #publishOn(subject: string, payload?: Uint8Array | string): void {
    if (!this.#online) return;
    try {
      this.#connection.publish(subject, payload);
      this.#writeSoon();
    } catch (error) {
      this.#fail(natsFailure((error as Error).message));
    }
  }

  #fail(error: Error): void {
    this.#notify({ type: 'failed', error });
  }

  #greet(): void {
    this.#publish(this.#id, 'here', this.#instance);
    this.#ping(this.#peers);
  }

  #follow(status: Status): void {
    if (status.type === 'reconnect') {
      this.#online = true;
      if (this.#phase === 'subscribed') this.#greet();
    } else if (status.type === 'disconnect') {
      this.#online = false;
      for (const peer of this.#connected) this.#notify({ type: 'disconnected', peer, reason: CONNECTION_LOST });
      this.#connected.clear();
    } else if (status.type === 'close') {
      this.#online = false;
      void this.#connection.closed().then((error) => this.#fail(natsFailure(error?.message ?? 'connection closed')));
    } else if (status.type === 'error' && status.error.name === 'PermissionViolationError') {
      const { subject, message } = status.error as PermissionViolationError;
      // A configured replica works without being found, so permissions that name only its own subjects will do.
      const isOptional = subject === findInboxOf(this.#prefix) && !this.#input.join;
      if (subject.startsWith(`${this.#prefix}.`) && !isOptional) this.#fail(natsFailure(message));
    }
  }

  #receive(message: Msg): void {
    const { from, kind } = readSubject(message.subject) ?? {};
    if (from === undefined || kind === undefined) {
      this.#notify({ type: 'dropped', from: 'NATS', reason: 'a subject names no sender' });
    } else if (from === this.#id) this.#resolveIdClash(kind, message);
    else {
      if (kind === 'ping') this.#publish(from, 'pong');
      else if (kind === 'found') this.#finder.hear(from, message.string());
      else if (kind !== 'pong') this.#take(from, kind, message.data);
      if (!this.#peers.has(from) || this.#connected.has(from)) return;
      this.#connected.add(from);
      this.#notify({ type: 'connected', peer: from });
    }
  }

  #take(from: string, kind: string, payload: Uint8Array): void {
    const frame = kind === 'frame' ? payload : this.#reassembler.add(from, kind, payload);
    if (frame === undefined) return;
    if (typeof frame === 'string') this.#notify({ type: 'dropped', from, reason: frame });
    else if (frame.length > frameBytes) this.#notify({ type: 'dropped', from, reason: TOO_LARGE });
    else this.#notify(readFrame(from, decoder.decode(frame)));
  }

  /** Of two processes with one id the later fails, but only if the other answers it: a `here` may be a dead one's. */
  #resolveIdClash(kind: string, message: Msg): void {
    const instance = message.string();
    this.#writeSoon();
    if (kind === 'claim') message.respond(this.#instance);
    else if (kind === 'taken' && instance === this.#instance) this.#fail(new TransportError(idInUse(this.#id)));
    else if (kind === 'here' && instance > this.#instance) this.#publish(this.#id, 'taken', instance);
    else if (kind === 'here' && instance < this.#instance) this.#publish(this.#id, 'here', this.#instance);
  }
}
