import type { MembershipEvent, ReplicaEvent } from '@xstate-elect/replica';

/** What a processor emits, for logs and metrics: `processor.on('*', log)`. */
export type ProcessorEvent =
  | ReplicaEvent
  | MembershipEvent
  | { readonly type: 'peer.connected'; readonly peer: string }
  /** `reason` says why, where the transport knows. It also comes for a peer that has never been reached. */
  | { readonly type: 'peer.disconnected'; readonly peer: string; readonly reason?: string }
  /** A processor that was ready has asked, and no quorum has answered for a second, or for three round trips. */
  | { readonly type: 'quorum.lost' }
  | { readonly type: 'quorum.regained' }
  /** That replica will not serve this processor. */
  | { readonly type: 'peer.refused'; readonly peer: string; readonly reason: string }
  /** A quorum now belongs to another cluster. All that this processor held is given up. */
  | { readonly type: 'cluster.changed'; readonly cluster: string }
  | { readonly type: 'leadership.acquired'; readonly key: string; readonly name?: number; readonly token: number }
  | {
      readonly type: 'leadership.lost';
      readonly key: string;
      readonly name?: number;
      readonly token: number;
      readonly reason: 'expired' | 'resigned';
    }
  /** An event that was sent with `send` was refused, or its outcome is unknown. `key` is a singleton's key, or a kind. */
  | {
      readonly type: 'event.undelivered';
      readonly key: string;
      readonly id?: string;
      readonly event: string;
      readonly reason: string;
    }
  /** A singleton or an entity that this processor hosts cannot go on from its stored step. It is tried again. */
  | { readonly type: 'actor.failed'; readonly key: string; readonly id?: string; readonly reason: string }
  /** It cannot work at all. `whenReady` and every call reject. */
  | { readonly type: 'failed'; readonly reason: string };
