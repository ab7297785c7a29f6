import type { AnyActorLogic } from 'xstate';

/** The id of the one replica of a processor that runs on a database. */
export const DATABASE = 'database';

/** What a transport actor is started with. */
export interface TransportInput {
  /** This processor. It may vote if `replicas` holds it or it has an `address`, and is a guest otherwise. */
  readonly id: string;
  readonly replicas: readonly string[];
  /** Where each replica is, if the user's list says so. */
  readonly addresses?: ReadonlyMap<string, string>;
  /** Where to look for the cluster. With it, `replicas` is empty, and a `peers` command says whom to reach. */
  readonly join?: readonly string[];
  /** Where others reach this processor, if it has `join` and may become a replica. */
  readonly address?: string;
}

/** A processor that may vote, and where it is. A transport that needs no addresses may be given ''. */
export interface Peer {
  readonly id: string;
  readonly address: string;
}

/** What a transport receives besides `send`, but only if its logic has `followsList: true`. */
export type ListCommand =
  /** From now on, these stand in for the input's `replicas`. It never holds this processor itself. */
  | { readonly type: 'peers'; readonly peers: readonly Peer[] }
  /** Look once at who is behind `join`, and answer with `found` within three seconds. */
  | { readonly type: 'find' };

/** A name or address of `join` at which no processor has said who it is. */
export interface Missing {
  readonly address: string;
  readonly reason: string;
  /** It will not talk to this processor until someone changes a setting. */
  readonly isRefusal?: boolean;
}

/**
 * What a transport actor receives. `message` is JSON, and `to` never holds the sender.
 * A processor sends only to the replicas, or to the latest `peers`, and to those that it has heard from.
 */
export interface TransportCommand {
  readonly type: 'send';
  readonly to: readonly string[];
  readonly message: unknown;
}

/** What a transport actor sends its parent. Only `received` is required. */
export type TransportEvent =
  /** The processor validates each message. One event for many messages is the cheapest way. */
  | { readonly type: 'received'; readonly from: string; readonly messages: readonly unknown[] }
  /** A replica's transport has yet to learn that its id is free, so the replica answers nobody until `claimed`. */
  | { readonly type: 'claiming' | 'claimed' }
  /** A replica can be reached now, so what it has not answered is sent again at once. */
  | { readonly type: 'connected'; readonly peer: string }
  | { readonly type: 'disconnected'; readonly peer: string; readonly reason?: string }
  /** A replica will not talk to this processor. It counts as a refusal of every call until `connected`. */
  | { readonly type: 'refused'; readonly peer: string; readonly reason: string }
  /** Something was thrown away or turned away. It is reported, and nothing else changes. */
  | { readonly type: 'dropped'; readonly from: string; readonly reason: string }
  /** The answer to `find`. `peers` holds this processor too, if `join` leads to it. */
  | { readonly type: 'found'; readonly peers: readonly Peer[]; readonly missing: readonly Missing[] }
  /** The transport cannot work at all, so the processor fails. */
  | { readonly type: 'failed'; readonly error: Error };

/**
 * Any actor logic that takes `TransportInput`, receives `TransportCommand` and sends its parent `TransportEvent`.
 * It may lose, double, delay and reorder messages. It must not alter them or misname their sender.
 * When it is stopped it should send what it still holds, and then leave nothing open.
 */
export type Transport = AnyActorLogic & {
  /** It takes `ListCommand` too. A processor on any other transport keeps the list that it was started with. */
  readonly followsList?: boolean;
};
