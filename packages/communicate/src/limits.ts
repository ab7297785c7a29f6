/** The stated limits. Lengths are in UTF-16 code units, durations in milliseconds. */
export const LIMITS = {
  idLength: 128,
  addressLength: 2048,
  replicas: 1024,
  keyLength: 1024,
  /** Registers on one replica: an election, a leadership, a pool and each name in use count as one. */
  keys: 1_000_000,
  /** A replica takes no more entities past this many registers, or characters of checkpoints. Leases need the rest. */
  entities: 900_000,
  storedLength: 250_000_000,
  poolSize: 16_384,
  /** A leader's `value`, as JSON text. */
  valueLength: 4096,
  valueDepth: 32,
  shortestLease: 20,
  longestLease: 3_600_000,
  /** `atLeast`: a year. */
  longestRest: 366 * 86_400_000,
  /** Calls of one processor that wait for their turn. */
  waiting: 1_000_000,
  /** The longest delay that a timer can hold. */
  timeout: 2 ** 31 - 1,
} as const;
