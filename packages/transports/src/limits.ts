/** The stated limits of the transports that carry text. Sizes are in bytes of UTF-8, durations in milliseconds. */
export const TRANSPORT_LIMITS = {
  /** One frame, and so one message. */
  frameBytes: 8 * 2 ** 20,
  frameMessages: 1024,
  /** Parsing a frame of tiny values takes twenty times its size in memory, so their number is limited too. */
  frameValues: 1_000_000,
  depth: 64,
  /** Bytes that one connection has not yet taken. */
  queuedBytes: 16 * 2 ** 20,
  /** Guests on one replica. */
  guests: 10_000,
  /** File descriptors that guests must leave for the other replicas, the log and the app. */
  spareDescriptors: 16,
  /** Connections that have not yet proved the secret, and what each may send and how long it may take. */
  handshakes: 1024,
  handshakeBytes: 8192,
  handshakeTime: 5000,
  /** Addresses that one `find` visits. As many processors that may vote get in without counting as guests. */
  addresses: 256,
  /** How long a `find` may take, and how long it waits for each step of connecting to one address. */
  findTime: 2800,
  findSilence: 1000,
  /** How long a stopped transport tries to hand over what it still holds. */
  flushTime: 2000,
} as const;
