import type { AnyActorLogic, AnyActorRef } from 'xstate';
import { Calls } from './calls';
import { freeAddress, register, unregister } from './directory';
import { oneLine, ProcessorStoppedError, TransportError } from './errors';
import type { ProcessorEvent } from './events';
import { describeSetup, isMessage, type Message, type News, type Request } from './messages';
import type { Settings } from './options';
import type { Spaces } from './space';
import { createChild, stopChildOf } from './supervisor';
import type { TransportEvent } from './transport';

/** The replica inside a processor, as the rest of the processor sees it. */
export interface Server {
  start(): void;
  serve(from: string, request: Request): void;
  /** A peer has begun to vote, or can be reached again. */
  wake(): void;
  close(): void;
}

/** What a processor tells the machines that are attached to it. */
export type Notice =
  | { readonly type: 'processor.stopping'; readonly error: unknown }
  | { readonly type: 'processor.stopped'; readonly error: unknown }
  | { readonly type: 'processor.clusterChanged' }
  /** Another processor is better placed: the key's leader winds down, resigns and stands again. */
  | { readonly type: 'processor.yield'; readonly key: string }
  /** Followers ask again now. */
  | { readonly type: 'processor.recheck' };

export type LinkEvent = TransportEvent | { readonly type: 'xstate.error.actor.transport'; readonly error: unknown };

/** A running processor's switchboard: it joins the transport, the replica and the machines that make calls. */
export class Link {
  readonly settings: Settings;
  readonly spaces: Spaces;
  readonly address: string;
  readonly setup: string;
  readonly calls: Calls;
  readonly processor: AnyActorRef;
  server: Server | undefined;
  /** Why it takes no new work, once it is stopping, has stopped or has failed. */
  ended: Error | undefined;
  readonly #self: AnyActorRef;
  readonly #transport: AnyActorRef;
  readonly #indexes: ReadonlyMap<string, number>;
  readonly #children = new Set<AnyActorRef>();
  readonly #attached = new Set<(notice: Notice) => void>();
  readonly #listeners = new Map<string, Set<(news: News) => void>>();
  readonly #refusals = new Map<string, string>();
  #closed = false;
  /** While its transport checks that no other process has its id, a replica must not even answer itself. */
  #unclaimed = false;

  constructor(self: AnyActorRef, settings: Settings, spaces: Spaces) {
    const { id, replicas, addresses, protocol, transport } = settings;
    this.settings = settings;
    this.spaces = spaces;
    this.address = freeAddress(id);
    this.setup = describeSetup(protocol, replicas);
    this.calls = new Calls(this);
    this.#self = self;
    this.processor = self._parent as AnyActorRef;
    this.#indexes = new Map(replicas.map((replica, index) => [replica, index]));
    this.#transport = createChild(self, transport, 'transport', { id, replicas, addresses });
  }

  start(): void {
    this.#children.add(this.#transport);
    this.#transport.start();
    register(this.processor, this);
    this.server?.start();
  }

  send(to: readonly string[], message: Message): void {
    if (this.#closed) return;
    const { id } = this.settings;
    const others = to.includes(id) ? to.filter((peer) => peer !== id) : to;
    if (others.length > 0) this.#transport.send({ type: 'send', to: others, message });
    if (others !== to) this.#self.send({ type: 'received', from: id, messages: [message] });
  }

  handle(event: LinkEvent): void {
    if (this.#closed) return;
    switch (event.type) {
      case 'received':
        if (this.#unclaimed) return;
        for (const message of event.messages) if (!this.#closed) this.#receive(event.from, message);
        return;
      case 'claiming':
      case 'claimed':
        this.#unclaimed = event.type === 'claiming';
        if (!this.#unclaimed) this.calls.nudge(this.settings.id);
        return;
      case 'connected':
        this.#refusals.delete(event.peer);
        this.report({ type: 'peer.connected', peer: event.peer });
        if (this.#indexes.has(event.peer)) this.calls.nudge(event.peer);
        return;
      case 'disconnected':
        this.report({ type: 'peer.disconnected', peer: event.peer });
        return;
      case 'refused':
        this.noteRefusal(event.peer, oneLine(event.reason));
        if (this.#indexes.has(event.peer)) this.calls.bar(event.peer, event.reason);
        return;
      case 'dropped':
        this.report({ type: 'message.dropped', from: event.from, reason: oneLine(event.reason) });
        return;
      case 'failed':
      case 'xstate.error.actor.transport':
        this.fail(event.error instanceof Error ? event.error : new TransportError(String(event.error)));
    }
  }

  /** Makes a child that is stopped with the processor. The caller starts it, and must subscribe to its errors. */
  spawn(logic: AnyActorLogic, id: string, input: unknown): AnyActorRef {
    const child = createChild(this.#self, logic, id, input);
    const forget = (): void => void this.#children.delete(child);
    this.#children.add(child);
    child.subscribe({ complete: forget, error: forget });
    return child;
  }

  stop(child: AnyActorRef): void {
    stopChildOf(this.#self, child);
  }

  /** A graceful stop waits until all who attached have called the returned function. */
  attach(notify: (notice: Notice) => void): () => void {
    this.#attached.add(notify);
    return () => {
      if (this.#attached.delete(notify)) this.#checkDrained();
    };
  }

  listen(topic: string, listener: (news: News) => void): () => void {
    const listeners = this.#listeners.get(topic) ?? new Set();
    this.#listeners.set(topic, listeners.add(listener));
    return () => {
      if (listeners.delete(listener) && listeners.size === 0) this.#listeners.delete(topic);
    };
  }

  report(event: ProcessorEvent): void {
    if (this.processor.getSnapshot().status === 'active') this.processor.send({ type: 'report', event });
  }

  noteRefusal(peer: string, reason: string): void {
    if (this.#refusals.get(peer) === reason) return;
    this.#refusals.set(peer, reason);
    this.report({ type: 'peer.refused', peer, reason });
  }

  noteCluster(cluster: string, changed: boolean): void {
    if (changed) {
      this.report({ type: 'cluster.changed', cluster });
      this.notify({ type: 'processor.clusterChanged' });
    } else if (!this.server) this.report({ type: 'ready', cluster });
  }

  drain(): void {
    this.ended ??= new ProcessorStoppedError(this.settings.id);
    this.notify({ type: 'processor.stopping', error: this.ended });
    this.#checkDrained();
  }

  fail(error: Error): void {
    if (this.#closed) return;
    this.close(error);
    this.report({ type: 'failed', reason: error.message });
  }

  close(cause?: Error): void {
    if (this.#closed) return;
    const error = cause ?? this.ended ?? new ProcessorStoppedError(this.settings.id);
    this.#closed = true;
    this.ended = error;
    for (const child of [...this.#children]) this.stop(child);
    this.notify({ type: 'processor.stopped', error });
    this.calls.abort(error);
    this.server?.close();
    unregister(this);
  }

  notify(notice: Notice): void {
    for (const notify of [...this.#attached]) if (this.#attached.has(notify)) notify(notice);
  }

  #checkDrained(): void {
    if (this.ended && !this.#closed && this.#attached.size === 0) this.processor.send({ type: 'drained' });
  }

  #receive(from: string, message: unknown): void {
    const index = this.#indexes.get(from);
    if (!isMessage(message)) this.report({ type: 'message.dropped', from, reason: 'malformed message' });
    else if (message.type === 'request') this.server?.serve(from, message);
    else if (index === undefined) this.report({ type: 'message.dropped', from, reason: 'not from a replica' });
    else if (message.type === 'reply') this.calls.receive(index, message);
    else if (message.type === 'awake') {
      this.calls.nudge(from);
      this.server?.wake();
    } else if (message.cluster === this.calls.cluster) {
      for (const listener of [...(this.#listeners.get(message.topic) ?? [])]) listener(message);
    }
  }
}
