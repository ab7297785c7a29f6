/** What a processor emits, for logs and metrics: `processor.on('*', log)`. */
export type ProcessorEvent =
  /** It votes or, as a guest, has reached a quorum. */
  | { readonly type: 'ready'; readonly cluster: string }
  /** A replica without state cannot vote until it hears from these peers. */
  | { readonly type: 'waiting'; readonly peers: readonly string[]; readonly reason: string }
  | { readonly type: 'peer.connected'; readonly peer: string }
  | { readonly type: 'peer.disconnected'; readonly peer: string }
  /** That replica will not serve this processor. */
  | { readonly type: 'peer.refused'; readonly peer: string; readonly reason: string }
  | { readonly type: 'message.dropped'; readonly from: string; readonly reason: string }
  | { readonly type: 'bootstrap.refused'; readonly reason: string }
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
  /** Its storage failed, so it votes no more. It can still take part as a guest does. */
  | { readonly type: 'halted'; readonly reason: string }
  /** It cannot work at all. `whenReady` and every call reject. */
  | { readonly type: 'failed'; readonly reason: string };
