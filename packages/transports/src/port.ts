import { check, idSchema, type Transport, TransportError, wholeSchema } from '@xstate-elect/communicate';
import { afterTurn } from '@xstate-elect/event-loop';
import * as v from 'valibot';
import { defineTransport, type Notify } from './define';
import { readFrame } from './frames';
import { idInUse, newInstance } from './helpers';
import { TRANSPORT_LIMITS } from './limits';
import { Outbox } from './outbox';

/** A `Worker`, a `parentPort` or any other `MessagePort`. */
export interface Port {
  postMessage(message: unknown): void;
  on(event: string, listener: (message: unknown) => void): unknown;
  off(event: string, listener: (message: unknown) => void): unknown;
}

/** A `node:cluster` worker or a `ChildProcess`, or `process` in the child. */
export interface ProcessPort extends Omit<Port, 'postMessage'> {
  send?(message: object, handle: undefined, options: undefined, callback: () => void): unknown;
}

type AnyPort = Port | ProcessPort;

export type PortTransport = Transport & {
  /** Takes one more port, such as that of a worker that replaces a dead one. */
  add(port: AnyPort): void;
};

/** The one field of all that we post, so that a port can carry the user's messages too. */
const TAG = 'xstate-elect';

const packetSchema = v.variant('type', [
  v.object({ type: v.literal('frame'), text: v.string() }),
  v.object({ type: v.literal('read'), length: wholeSchema }),
  v.object({ type: v.picklist(['hello', 'welcome']), from: idSchema, instance: idSchema }),
  v.object({ type: v.literal('taken'), instance: idSchema }),
  v.object({ type: v.literal('bye') }),
]);

type Packet = v.InferOutput<typeof packetSchema>;

/** A port does not tell what it has queued, so a reader reports after this many characters. */
const REPORT_LENGTH = 2 ** 20;

const TOO_SLOW = `not sent: it has left more than the limit of ${TRANSPORT_LIMITS.queuedBytes} bytes unread`;

interface Peer {
  readonly id: string;
  readonly instance: string;
  readonly port: AnyPort;
  unread: number;
  unreported: number;
  overflowing: boolean;
}

function post(port: AnyPort, packet: Packet): void {
  if ('postMessage' in port) port.postMessage({ [TAG]: packet });
  // Without a callback, a channel that has just closed emits an `error` that ends the process.
  else port.send?.({ [TAG]: packet }, undefined, undefined, () => {});
}

/** The ports of one running processor, and who is behind each. */
class PortRouter {
  readonly #id: string;
  readonly #replicas: readonly string[];
  readonly #notify: Notify;
  readonly #instance = newInstance();
  readonly #byId = new Map<string, Peer>();
  readonly #byPort = new Map<AnyPort, Peer>();
  readonly #detach = new Map<AnyPort, () => void>();

  constructor(id: string, replicas: readonly string[], notify: Notify) {
    this.#id = id;
    this.#replicas = replicas;
    this.#notify = notify;
  }

  /** `ended` is called if the port closes or its worker exits. */
  attach(port: AnyPort, ended: () => void): void {
    const listener = (message: unknown): void => {
      const packet = (message as Record<string, unknown> | null | undefined)?.[TAG];
      if (v.is(packetSchema, packet)) this.#receive(port, packet);
      else if (packet !== undefined) this.#drop(this.#byPort.get(port)?.id ?? 'a port', 'malformed message');
    };
    const end = (): void => {
      ended();
      this.detach(port);
    };
    const listeners = Object.entries({ message: listener, close: end, exit: end, disconnect: end });
    for (const [event, handler] of listeners) port.on(event, handler);
    this.#detach.set(port, () => {
      for (const [event, handler] of listeners) port.off(event, handler);
    });
    post(port, { type: 'hello', from: this.#id, instance: this.#instance });
  }

  detach(port: AnyPort): void {
    this.#detach.get(port)?.();
    this.#detach.delete(port);
    post(port, { type: 'bye' });
    this.#forget(port);
  }

  write(id: string, text: string): void {
    const peer = this.#byId.get(id);
    if (!peer) return;
    const wasOverflowing = peer.overflowing;
    peer.overflowing = peer.unread + text.length > TRANSPORT_LIMITS.queuedBytes;
    if (!peer.overflowing) {
      peer.unread += text.length;
      post(peer.port, { type: 'frame', text });
    } else if (!wasOverflowing) this.#drop(id, TOO_SLOW);
  }

  #drop(from: string, reason: string): void {
    this.#notify({ type: 'dropped', from, reason });
  }

  #receive(port: AnyPort, packet: Packet): void {
    const peer = this.#byPort.get(port);
    if (packet.type === 'frame') {
      if (peer) this.#take(peer, packet.text);
    } else if (packet.type === 'read') {
      if (peer) peer.unread = Math.max(0, peer.unread - packet.length);
    } else if (packet.type === 'bye') this.#forget(port);
    else if (packet.type !== 'taken') this.#meet(port, packet.from, packet.instance, packet.type === 'hello');
    else if (packet.instance === this.#instance) {
      this.#notify({ type: 'failed', error: new TransportError(idInUse(this.#id)) });
    }
  }

  #take(peer: Peer, text: string): void {
    peer.unreported += text.length;
    if (peer.unreported >= REPORT_LENGTH) {
      post(peer.port, { type: 'read', length: peer.unreported });
      peer.unreported = 0;
    }
    this.#notify(readFrame(peer.id, text));
  }

  #meet(port: AnyPort, id: string, instance: string, wantsAnswer: boolean): void {
    const isKnown = this.#byPort.get(port)?.instance === instance;
    if (!isKnown) this.#forget(port);
    if (wantsAnswer) post(port, { type: 'welcome', from: this.#id, instance: this.#instance });
    if (isKnown) return;
    const holder = id === this.#id ? this.#instance : this.#byId.get(id)?.instance;
    if (holder !== undefined) {
      // If the id is our own, both processors get here, and only the one that started later must fail.
      if (holder !== instance && (id !== this.#id || holder < instance)) post(port, { type: 'taken', instance });
      return;
    }
    const peer: Peer = { id, instance, port, unread: 0, unreported: 0, overflowing: false };
    this.#byId.set(id, peer);
    this.#byPort.set(port, peer);
    if (this.#replicas.includes(id)) this.#notify({ type: 'connected', peer: id });
  }

  #forget(port: AnyPort): void {
    const peer = this.#byPort.get(port);
    if (!peer) return;
    this.#byPort.delete(port);
    this.#byId.delete(peer.id);
    if (this.#replicas.includes(peer.id)) this.#notify({ type: 'disconnected', peer: peer.id });
  }
}

/** For threads and child processes. Each processor needs a port to every replica, and learns for itself who is behind each. */
export function portTransport(ports: AnyPort | readonly AnyPort[] = []): PortTransport {
  const open = new Set<AnyPort>();
  let router: PortRouter | undefined;

  const attach = (port: AnyPort): void => router?.attach(port, () => open.delete(port));

  function add(port: AnyPort): void {
    const { on, postMessage, send } = (port ?? {}) as Partial<Port & ProcessPort>;
    const isPort = typeof on === 'function' && typeof (postMessage ?? send) === 'function';
    check(isPort, 'portTransport takes a Worker, a MessagePort or a list of them, or a process with an IPC channel');
    if (open.has(port)) return;
    open.add(port);
    attach(port);
  }

  for (const port of Array.isArray(ports) ? ports : [ports]) add(port);
  const transport = defineTransport(({ id, replicas }, notify) => {
    check(!router, 'a portTransport serves one processor at a time');
    const own = new PortRouter(id, replicas, notify);
    const outbox = new Outbox({ defer: afterTurn, notify, write: (peer, frame) => own.write(peer, frame) });
    router = own;
    for (const port of open) attach(port);
    return {
      send: (command) => outbox.post(command),
      stop() {
        outbox.flush();
        for (const port of open) own.detach(port);
        router = undefined;
      },
    };
  });
  return Object.assign(transport, { add });
}
