/** The stated limits. Lengths are in UTF-16 code units of JSON text, durations in milliseconds. */
export const ACTOR_LIMITS = {
  /** A singleton's key, a kind, and an entity's id. */
  nameLength: 512,
  /** A persisted snapshot, together with the events of its timers. */
  snapshotLength: 2 ** 20,
  /** One event, and all that one step emits. */
  eventLength: 2 ** 18,
  depth: 100,
  /** Events of one sender that have no answer yet, and their length in all. */
  mailbox: 100_000,
  mailboxLength: 2 ** 26,
  askIdLength: 128,
  /** What one actor must remember so as to apply each event once: its senders and ask ids, and their length in all. */
  receiptsLength: 2 ** 19,
  /** A shard's index of due times has pages of at most this length. */
  indexPageLength: 2 ** 19,
  shards: 1024,
  hosts: 256,
  timeout: 600_000,
} as const;
