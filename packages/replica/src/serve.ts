import { type Access, LIMITS, type Reply, type Request, type Served, type Space } from '@xstate-elect/communicate';

/** What a replica holds of the request's space, wherever it keeps that: in memory, or in a database's rows. */
export interface Holdings {
  /** The time on the monotonic clock. */
  readonly now: number;
  readonly wall: number;
  readonly floor?: number;
  read(key: string): unknown;
  all(): Iterable<readonly [string, unknown]>;
  /** How many registers it holds in all spaces, where it keeps count. */
  readonly size?: number;
  /** The sum of their `lengthOf`. */
  readonly length?: number;
  readonly isCopied?: boolean;
  subscribers?(topic: string): number;
  hasWaiters?(topic: string): boolean;
}

export interface Outcome extends Omit<Served<unknown>, 'verdict'> {
  readonly verdict: Reply['verdict'];
}

const OWN_REGISTER: Access = { reads: 'register', writes: 'strict' };
const nobody = (): number => 0;
const never = (): boolean => false;

export const accessOf = (space: Space, { key, body }: Pick<Request, 'key' | 'body'>): Access =>
  space.access?.(body, key) ?? OWN_REGISTER;

/** The answer to a request that needs no register: one that is meant for another cluster, or a ping. */
export function answerAtOnce(request: Request, cluster: string | undefined): Outcome | undefined {
  if ((request.cluster ?? cluster) !== cluster) return { verdict: 'foreign', body: null };
  const isPing = request.space === 'cluster' && (request.body as { op: string }).op === 'ping';
  return isPing ? { verdict: 'ok', body: null } : undefined;
}

/**
 * Serves one request, on a server or in a tab. It changes nothing itself: whoever calls it keeps the new state,
 * spreads the news, and replies once all that the reply shows is durable.
 */
export function serve(space: Space, { key, body }: Pick<Request, 'key' | 'body'>, holdings: Holdings): Outcome {
  const { now, wall, floor = 0, read, all, size = 0, length = 0, subscribers = nobody, hasWaiters = never } = holdings;
  const before = read(key);
  const isFull = size >= LIMITS.entities || length >= LIMITS.storedLength;
  const { isCopied } = holdings;
  const served = space.serve(before, body, {
    now,
    wall,
    key,
    floor,
    isFull,
    isCopied,
    read,
    all,
    subscribers,
    hasWaiters,
  });
  const isOneTooMany = before === undefined && served.state !== undefined && size >= LIMITS.keys;
  return isOneTooMany ? { verdict: 'refused', body: `it holds its limit of ${LIMITS.keys} keys` } : served;
}
