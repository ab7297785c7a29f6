import * as v from 'valibot';
import { grantSchema } from './database';

/** What tabs tell each other on the BroadcastChannel. All of it only saves time, so any of it may be lost. */
export const gossipSchema = v.variant('type', [
  /** What a replica would push to its subscribers. */
  v.object({ type: v.literal('news'), topic: v.string(), body: v.unknown() }),
  /** A grant was given, extended or ended. Two senders' beats may cross, and `term` orders them. */
  v.object({
    type: v.literal('beat'),
    space: v.string(),
    key: v.string(),
    term: v.number(),
    promise: v.nullable(grantSchema),
  }),
  /** The holder of this lock is late with a renewal. */
  v.object({ type: v.literal('ping'), lock: v.string() }),
  /** The holder of this lock has let go. It matters where there are no Web Locks to say so. */
  v.object({ type: v.literal('left'), lock: v.string() }),
  /** A visible tab waits for this key. */
  v.object({ type: v.literal('wanted'), key: v.string() }),
  /** The sender was hidden or shown. */
  v.object({ type: v.literal('toggled') }),
]);

export type Gossip = v.InferOutput<typeof gossipSchema>;
