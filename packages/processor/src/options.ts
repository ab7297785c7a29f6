import {
  type Clock,
  check,
  checkId,
  DATABASE,
  idsOf,
  LIMITS,
  type Peer,
  type Protocol,
  quote,
  ReplicaList,
  systemClock,
  systemId,
  systemRandom,
  type Transport,
} from '@xstate-elect/communicate';
import type { Storage } from '@xstate-elect/replica';
import type { ActorOptions, AnyActorLogic } from 'xstate';

export interface ProcessorOptions {
  /** Makes this processor a replica if `replicas` holds it. A guest gets a random one by default. */
  readonly id?: string;
  /** The voters: their ids, or their addresses by id. Every processor must be given the same ids. */
  readonly replicas: readonly string[] | Readonly<Record<string, string>>;
  readonly transport: Transport;
  /** Where a replica keeps its votes. In memory by default. */
  readonly storage?: Storage;
  /** A setting of the whole cluster. `'fast'` by default. */
  readonly protocol?: Protocol;
  /** Lets a quorum of empty replicas, each with this option, found the cluster without the rest. */
  readonly bootstrap?: boolean;
  readonly inspect?: ActorOptions<AnyActorLogic>['inspect'];
  readonly clock?: Clock;
  /** The source of coins and backoff, like `Math.random`. */
  readonly random?: () => number;
}

export interface JoinProcessorOptions extends Omit<ProcessorOptions, 'id' | 'replicas' | 'bootstrap'> {
  /** By default the one that `storage` has, or else a random one. */
  readonly id?: string;
  /** Where to look for the cluster. A host name stands for all of its addresses. */
  readonly join: readonly string[];
  /** Where the others reach this processor. Without it, it is a guest. */
  readonly address?: string;
  /** How many copies vote, and how many it takes to found the cluster. 3 by default. */
  readonly voters?: number;
}

/** What `postgresDatabase`, `redisDatabase`, `sqliteDatabase` and `defineDatabase` return. */
export interface Database {
  readonly transport: Transport;
}

export interface DatabaseProcessorOptions
  extends Pick<ProcessorOptions, 'id' | 'protocol' | 'inspect' | 'clock' | 'random'> {
  /** The cluster's one replica. */
  readonly database: Database;
}

export type AnyOptions = ProcessorOptions | JoinProcessorOptions | DatabaseProcessorOptions;

/** Only the simulator names tickets itself, so that a transcript replays to the letter. */
interface SimulatorOptions {
  readonly newId?: () => string;
  /** How long a register must have been idle before a replica forgets it. A minute by default. */
  readonly forgetAfter?: number;
}

export type SimulatedOptions = (ProcessorOptions | JoinProcessorOptions) & SimulatorOptions;

/** Options of any kind, before they are checked. */
type Given = Partial<ProcessorOptions & JoinProcessorOptions> & SimulatorOptions & { readonly transport: Transport };

export interface Settings {
  readonly id: string;
  readonly replicas: ReplicaList;
  readonly addresses: ReadonlyMap<string, string> | undefined;
  readonly join: readonly string[] | undefined;
  readonly address: string | undefined;
  readonly voters: number;
  readonly transport: Transport;
  readonly followsList: boolean;
  readonly storage: Storage | undefined;
  readonly protocol: Protocol;
  readonly bootstrap: boolean;
  readonly clock: Clock;
  readonly random: () => number;
  readonly newId: () => string;
  readonly forgetAfter: number;
  readonly isOnDatabase: boolean;
  readonly inspect: ProcessorOptions['inspect'];
}

export const DEFAULT_VOTERS = 3;
const MOST_JOINED = 256;

function checkAddress(what: string, address: unknown): string {
  check(typeof address === 'string', `${what} must be text`);
  check(
    address.length <= LIMITS.addressLength,
    `${what} is longer than the limit of ${LIMITS.addressLength} characters`,
  );
  return address;
}

export function checkPeers(list: unknown): Peer[] {
  check(typeof list === 'object' && list !== null, 'replicas must be a list of ids, or addresses by id');
  const entries = Array.isArray(list) ? list.map((id) => [id, '']) : Object.entries(list);
  const ids = entries.map(([id]) => checkId(id)).sort();
  check(ids.length <= LIMITS.replicas, `the replica list is longer than the limit of ${LIMITS.replicas}`);
  const repeated = ids.find((id, index) => id === ids[index - 1]);
  check(repeated === undefined, `the replica id ${quote(repeated ?? '')} is repeated`);
  const taken = new Set<string>();
  return entries.map(([id, given]) => {
    const address = checkAddress(`the address of replica ${quote(id)}`, given);
    check(address === '' || !taken.has(address), `the address ${quote(address)} is repeated`);
    taken.add(address);
    return { id, address };
  });
}

type Place = Pick<Settings, 'replicas' | 'addresses' | 'join' | 'address' | 'voters'>;

function checkList(options: Given, id: string): Place {
  check(options.replicas !== undefined || options.address === undefined, 'a processor with an address needs join too');
  const peers = checkPeers(options.replicas);
  check(peers.length > 0, 'the replica list is empty');
  const replicas = new ReplicaList(idsOf(peers));
  const who = options.id === undefined ? 'a processor that is given no id' : quote(id);
  check(
    replicas.has(id) || !(options.storage || options.bootstrap),
    `${who} is not in the replica list, so it takes neither storage nor bootstrap`,
  );
  const addresses = Array.isArray(options.replicas) ? undefined : new Map(peers.map((peer) => [peer.id, peer.address]));
  return { replicas, addresses, join: undefined, address: undefined, voters: 0 };
}

function checkJoin({
  id,
  join,
  address,
  voters = DEFAULT_VOTERS,
  replicas,
  bootstrap,
  storage,
  transport,
}: Given): Place {
  check(replicas === undefined && !bootstrap, 'a processor with join takes neither replicas nor bootstrap');
  const given: unknown = typeof join === 'string' ? [join] : join;
  check(Array.isArray(given) && given.length > 0, 'join must be a list of at least one address');
  check(given.length <= MOST_JOINED, `join is longer than the limit of ${MOST_JOINED} addresses`);
  // An environment variable gives several in one text.
  const names = given.flatMap((entry) =>
    checkAddress('each entry of join', entry)
      .split(',')
      .map((name) => name.trim()),
  );
  const own = address === undefined ? undefined : checkAddress('the address', address).trim();
  check(!names.includes('') && own !== '', 'an address must not be empty');
  const isCount = Number.isInteger(voters) && voters >= 1 && voters <= MOST_JOINED;
  check(
    isCount,
    `voters must be a whole number from 1 to ${MOST_JOINED}${typeof voters === 'string' ? ', not text' : ''}`,
  );
  check(transport?.followsList === true, 'join needs a transport that follows the list: WebSocket, NATS or memory');
  check(own !== undefined || !storage, 'a processor with no address is a guest, so it takes no storage');
  check(
    !storage || !!storage.storedId || id !== undefined,
    'this storage has no storedId(), so give the processor an id',
  );
  return { replicas: new ReplicaList([]), addresses: undefined, join: names, address: own, voters };
}

const REPLACED = ['replicas', 'transport', 'storage', 'bootstrap', 'join'] as const;

/** The options of a guest whose one replica is the database. */
function asGuestOf(database: Database, options: Partial<Given>): Given {
  check(
    typeof database?.transport?.transition === 'function',
    'the database must come from postgresDatabase, redisDatabase, sqliteDatabase or defineDatabase',
  );
  const extra = REPLACED.find((name) => options[name]);
  check(extra === undefined, `a processor with a database takes no ${extra}`);
  check(options.id !== DATABASE, `the id "${DATABASE}" is taken by the database`);
  return { ...options, replicas: [DATABASE], transport: database.transport };
}

export function parseOptions(given: AnyOptions): Settings {
  check(
    typeof given === 'object' && given !== null,
    'a processor needs options: replicas and a transport, or a database',
  );
  const { database } = given as Partial<DatabaseProcessorOptions>;
  const isOnDatabase = database !== undefined;
  const options = isOnDatabase ? asGuestOf(database, given) : (given as Given);
  const { transport, storage, protocol = 'fast', clock = systemClock, newId = systemId } = options;
  const hasJoin = options.join !== undefined;
  const id = checkId(options.id ?? (hasJoin ? storage?.storedId?.() : undefined) ?? newId());
  const place = hasJoin ? checkJoin(options) : checkList(options, id);
  check(typeof transport?.transition === 'function', 'the transport must be actor logic');
  check(protocol === 'fast' || protocol === 'paper', 'the protocol must be "fast" or "paper"');
  check(typeof clock.now === 'function', 'the clock needs now(), setTimeout() and clearTimeout()');
  const { bootstrap = false, random = systemRandom, forgetAfter = 60_000 } = options;
  return {
    id,
    ...place,
    transport,
    followsList: transport.followsList === true,
    storage,
    protocol,
    bootstrap,
    clock,
    random,
    newId,
    forgetAfter,
    isOnDatabase,
    inspect: options.inspect,
  };
}
