import type { Lives } from '@xstate-elect/communicate';
import type { Founding, Page } from './membership';

/** What a replica reports about itself. */
export type ReplicaEvent =
  /** It votes or, as a guest, has reached a quorum. */
  | { readonly type: 'ready'; readonly cluster: string }
  /** A replica without state cannot vote until it hears from these peers. */
  | { readonly type: 'waiting'; readonly peers: readonly string[]; readonly reason: string }
  /** A replica without state has copied this many of its peers' keys, of about `total`. */
  | { readonly type: 'copying'; readonly keys: number; readonly total: number }
  /** No replica runs the older version any more, and this one's data can no longer be opened by that. */
  | { readonly type: 'upgraded' }
  /** It votes in a list that has changed, or has given up its state because it is in the list no more. */
  | { readonly type: 'seat.taken' | 'seat.left'; readonly epoch: number }
  | { readonly type: 'message.dropped'; readonly from: string; readonly reason: string }
  | { readonly type: 'bootstrap.refused'; readonly reason: string }
  /** Its storage failed, so it votes no more. It can still take part as a guest does. */
  | { readonly type: 'halted'; readonly reason: string };

/** The effects that the statechart commands. */
export interface ReplicaEffects {
  load(): void;
  absorb(entries: Page['entries'], total: number): void;
  discardCopy(): void;
  save(founding: Founding, lives: Lives, reserved: Lives, floor: number | null): void;
  merge(): void;
  resume(): void;
  erase(): void;
  vote(): void;
  upgrade(): void;
  releasePledge(peer: string): void;
  refuseBootstrap(reason: string): void;
  report(event: ReplicaEvent): void;
  fail(error: Error): void;
}
