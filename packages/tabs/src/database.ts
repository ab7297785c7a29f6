import { type Access, type Request, wholeSchema } from '@xstate-elect/communicate';
import { holderSchema, leaseSchema } from '@xstate-elect/leadership/registers/messages';
import * as v from 'valibot';

/** The name of the database and of the channel, and the start of each lock's. */
export const NAME = 'xstate-elect';

/** The database's version. IndexedDB itself refuses one that a later format has upgraded. */
const FORMAT = 1;
const STORE = 'registers';
const CLUSTER = 'cluster';

/** What the tabs keep of a grant, beyond its register's stored form. It holds no time. */
export const storedGrantSchema = v.object({
  term: wholeSchema,
  lease: leaseSchema,
  owner: v.nullable(v.string()),
  holder: v.nullable(holderSchema),
  /** The grant is void once this lock is free. */
  lock: v.string(),
  /** New each time that the grant is given or extended. */
  beat: v.string(),
});

export type StoredGrant = v.InferOutput<typeof storedGrantSchema>;

export interface Row {
  readonly space: string;
  readonly key: string;
  readonly state: unknown;
  /** The register's grant, by its stored name. */
  readonly promise: StoredGrant | null;
}

export const openDatabase = (): Promise<IDBDatabase> =>
  new Promise((resolve, reject) => {
    const opening = indexedDB.open(NAME, FORMAT);
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
    opening.onsuccess = () => resolve(opening.result);
    opening.onerror = () => reject(opening.error);
  });

/** Runs `work` on what `query` finds, and resolves with its result once what it wrote has committed. */
function transact<Result>(
  database: IDBDatabase,
  access: 'readonly' | IDBTransactionDurability,
  query: IDBValidKey | IDBKeyRange,
  signal: AbortSignal,
  work: (cluster: unknown, found: Row[], store: IDBObjectStore) => Result,
): Promise<Result> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const transaction =
      access === 'readonly'
        ? database.transaction(STORE)
        : database.transaction(STORE, 'readwrite', { durability: access });
    const store = transaction.objectStore(STORE);
    const cluster = store.get(CLUSTER);
    const found = store.getAll(query);
    const abort = (): void => {
      try {
        transaction.abort();
      } catch {
        // The browser has ended it already, and its event is on the way.
      }
    };
    const stayPut = (): void => signal.removeEventListener('abort', abort);
    // A page that froze in the middle of a transaction would hold up every other tab.
    signal.addEventListener('abort', abort);
    transaction.onabort = () => {
      stayPut();
      reject(transaction.error);
    };
    found.onsuccess = () => {
      stayPut();
      try {
        const result = work(cluster.result, found.result, store);
        transaction.oncomplete = () => resolve(result);
        transaction.commit();
      } catch (error) {
        reject(error);
        abort();
      }
    };
  });
}

/** The id of the database's cluster. An empty database founds one with `fresh`. */
export const joinCluster = (database: IDBDatabase, fresh: string, signal: AbortSignal): Promise<string> =>
  transact(database, 'strict', CLUSTER, signal, (cluster, _, store) => {
    if (cluster === undefined) store.put(fresh, CLUSTER);
    return String(cluster ?? fresh);
  });

/** Lets `work` read the rows that a request needs, and write one. Rejects if the cluster is no longer this one. */
export function updateRow<Result extends { readonly row?: Row }>(
  database: IDBDatabase,
  cluster: string,
  { space, key }: Request,
  { reads, writes }: Access,
  signal: AbortSignal,
  work: (rows: Row[]) => Result,
): Promise<Result> {
  const query = reads === 'space' ? IDBKeyRange.bound([space], [space, []]) : [space, key];
  // Readers run side by side, so a crowd of waiters holds up no claim.
  return transact(database, writes === 'nothing' ? 'readonly' : writes, query, signal, (stored, rows, store) => {
    if (stored !== cluster) throw new Error('the site data was cleared');
    const result = work(rows);
    if (result.row) store.put(result.row, [space, key]);
    return result;
  });
}
