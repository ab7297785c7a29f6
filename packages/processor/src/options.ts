import {
  type Clock,
  check,
  checkId,
  DATABASE,
  LIMITS,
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

/** What `postgresDatabase`, `redisDatabase`, `sqliteDatabase` and `defineDatabase` return. */
export interface Database {
  readonly transport: Transport;
}

export interface DatabaseProcessorOptions
  extends Pick<ProcessorOptions, 'id' | 'protocol' | 'inspect' | 'clock' | 'random'> {
  /** The cluster's one replica. */
  readonly database: Database;
}

export type AnyOptions = ProcessorOptions | DatabaseProcessorOptions;

/** Only the simulator names tickets itself, so that a transcript replays to the letter. */
export interface SimulatedOptions extends ProcessorOptions {
  readonly newId?: () => string;
  /** How long a register must have been idle before a replica forgets it. A minute by default. */
  readonly forgetAfter?: number;
}

export interface Settings {
  readonly id: string;
  readonly replicas: ReplicaList;
  readonly addresses: ReadonlyMap<string, string> | undefined;
  readonly transport: Transport;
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

function checkReplicas(list: unknown): Pick<Settings, 'replicas' | 'addresses'> {
  check(typeof list === 'object' && list !== null, 'replicas must be a list of ids, or addresses by id');
  const addresses = Array.isArray(list) ? undefined : new Map<string, string>(Object.entries(list));
  const replicas = (addresses ? [...addresses.keys()] : (list as unknown[])).map(checkId).sort();
  check(replicas.length > 0, 'the replica list is empty');
  check(replicas.length <= LIMITS.replicas, `the replica list is longer than the limit of ${LIMITS.replicas}`);
  const repeated = replicas.find((id, index) => id === replicas[index - 1]);
  check(repeated === undefined, `the replica id ${quote(repeated ?? '')} is repeated`);
  const taken = new Set<string>();
  for (const [id, address] of addresses ?? []) {
    check(typeof address === 'string', `the address of replica ${quote(id)} must be text`);
    check(address === '' || !taken.has(address), `the address ${quote(address)} is repeated`);
    taken.add(address);
  }
  return { replicas: new ReplicaList(replicas), addresses };
}

const REPLACED = ['replicas', 'transport', 'storage', 'bootstrap'] as const;

/** The options of a guest whose one replica is the database. */
function asGuestOf(database: Database, options: Partial<ProcessorOptions>): SimulatedOptions {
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
  const options = isOnDatabase ? asGuestOf(database, given) : (given as SimulatedOptions);
  const { transport, storage, protocol = 'fast', clock = systemClock, newId = systemId } = options;
  const id = checkId(options.id ?? newId());
  const { replicas, addresses } = checkReplicas(options.replicas);
  check(typeof transport?.transition === 'function', 'the transport must be actor logic');
  check(protocol === 'fast' || protocol === 'paper', 'the protocol must be "fast" or "paper"');
  check(typeof clock.now === 'function', 'the clock needs now(), setTimeout() and clearTimeout()');
  const who = options.id === undefined ? 'a processor that is given no id' : quote(id);
  check(
    replicas.has(id) || !(storage || options.bootstrap),
    `${who} is not in the replica list, so it takes neither storage nor bootstrap`,
  );
  const { bootstrap = false, random = systemRandom, forgetAfter = 60_000 } = options;
  return {
    id,
    replicas,
    addresses,
    transport,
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
