import {
  isMessage,
  type Message,
  type News,
  oneLine,
  TransportError,
  type TransportEvent,
} from '@xstate-elect/communicate';
import type { ReplicaServer } from '@xstate-elect/replica';
import { type AnyActorRef, createActor } from 'xstate';
import type { Calls } from './calls';
import type { ProcessorEvent } from './events';
import type { KnownList } from './known-list';
import type { Settings } from './options';

export type RouterEvent = TransportEvent | { readonly type: 'xstate.error.actor.transport'; readonly error: unknown };

/** Where what arrives goes. */
export interface Routes {
  readonly calls: Calls;
  readonly lists: KnownList;
  readonly replica: ReplicaServer | undefined;
  hear(news: News): void;
  report(event: ProcessorEvent): void;
  fail(error: unknown): void;
}

/** Sends messages through the transport, checks those that arrive, and hands each to the part that it is for. */
export class Router {
  readonly transport: AnyActorRef;
  isClosed = false;
  readonly #settings: Settings;
  readonly #inbox: AnyActorRef;
  readonly #routes: Routes;
  /** While its transport checks that no other process has its id, a replica must not even answer itself. */
  #isUnclaimed = false;

  /** `inbox` is the actor that passes its events to `handle`. */
  constructor(settings: Settings, inbox: AnyActorRef, routes: Routes) {
    const { id, replicas, addresses, transport, join, address } = settings;
    const input = { id, replicas: replicas.ids, addresses, ...(join && { join, address }) };
    this.#settings = settings;
    this.#inbox = inbox;
    this.#routes = routes;
    this.transport = createActor(transport, { parent: inbox, id: 'transport', input });
  }

  readonly send = (to: readonly string[], message: Message): void => {
    if (this.isClosed) return;
    const { id } = this.#settings;
    const others = to.includes(id) ? to.filter((peer) => peer !== id) : to;
    if (others.length > 0) this.transport.send({ type: 'send', to: others, message });
    if (others !== to) this.#inbox.send({ type: 'received', from: id, messages: [message] });
  };

  /** An exception, of a plug-in's or of our own, fails the processor. XState would leave its calls waiting. */
  handle(event: RouterEvent): void {
    try {
      if (!this.isClosed) this.#route(event);
    } catch (error) {
      this.#routes.fail(error);
    }
  }

  #noteDisconnected(peer: string, reason: string | undefined): void {
    this.#routes.report({ type: 'peer.disconnected', peer, ...(reason && { reason }) });
    this.#routes.calls.noteDisconnected(peer, reason);
  }

  #route(event: RouterEvent): void {
    const routes = this.#routes;
    switch (event.type) {
      case 'received':
        if (this.#isUnclaimed) return;
        for (const message of event.messages) if (!this.isClosed) this.#receive(event.from, message);
        return;
      case 'claiming':
      case 'claimed':
        this.#isUnclaimed = event.type === 'claiming';
        if (!this.#isUnclaimed) routes.calls.askAgain(this.#settings.id);
        return;
      case 'connected':
        routes.report({ type: 'peer.connected', peer: event.peer });
        routes.calls.noteConnected(event.peer);
        return;
      case 'disconnected':
        this.#noteDisconnected(event.peer, event.reason && oneLine(event.reason));
        return;
      case 'refused':
        routes.calls.noteBarred(event.peer, event.reason);
        return;
      case 'found':
        routes.lists.noteFound(event);
        return;
      case 'dropped':
        routes.report({ type: 'message.dropped', from: event.from, reason: oneLine(event.reason) });
        return;
      case 'failed':
      case 'xstate.error.actor.transport':
        routes.fail(event.error instanceof Error ? event.error : new TransportError(String(event.error)));
    }
  }

  #receive(from: string, message: unknown): void {
    const routes = this.#routes;
    const { calls, lists, replica } = routes;
    if (!isMessage(message)) routes.report({ type: 'message.dropped', from, reason: 'malformed message' });
    else if (message.type === 'request') replica?.serve(from, message);
    else if (message.type === 'list') lists.hear(from, message.roster);
    else if (!lists.knows(from)) {
      // Where the list can change, this is what a former peer had still sent, or a replica of a list that is yet to come.
      if (!this.#settings.followsList) routes.report({ type: 'message.dropped', from, reason: 'not from a replica' });
    } else if (message.type === 'reply') calls.receive(from, message);
    else if (message.type === 'awake') {
      calls.askAgain(from);
      replica?.wake();
    } else if (message.cluster === calls.cluster) routes.hear(message);
  }
}
