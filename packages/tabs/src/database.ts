import type { Access, Request } from '@xstate-elect/communicate';
import { type RegisterRow, storedGrantSchema } from '@xstate-elect/databases/rows';
import type { Outcome } from '@xstate-elect/replica';
import * as v from 'valibot';

/** The name of the database and of the channel, and the start of each lock's. */
export const NAME = 'xstate-elect';

/** The database's version. IndexedDB itself refuses one that a later format has upgraded. */
const FORMAT = 1;
const STORE = 'registers';
const CLUSTER = 'cluster';

/** A tab's grant is void once its lock is free. */
export const grantSchema = v.object({ ...storedGrantSchema.entries, lock: v.string() });

export type StoredGrant = v.InferOutput<typeof grantSchema>;

export type Row = RegisterRow<StoredGrant>;

export const openDatabase = (): Promise<IDBDatabase> =>
  new Promise((resolve, reject) => {
    const opening = indexedDB.open(NAME, FORMAT);
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
    opening.onsuccess = () => resolve(opening.result);
    opening.onerror = () => reject(opening.error);
  });

/** Runs `work` on what the queries find, and resolves with its result once what it wrote has committed. */
function transact<Result>(
  database: IDBDatabase,
  access: 'readonly' | IDBTransactionDurability,
  queries: (IDBValidKey | IDBKeyRange)[],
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
    const found = queries.map((query) => store.getAll(query));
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
    (found.at(-1) ?? cluster).onsuccess = () => {
      stayPut();
      try {
        const result = work(
          cluster.result,
          found.flatMap((one) => one.result),
          store,
        );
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
  transact(database, 'strict', [], signal, (cluster, _, store) => {
    if (cluster === undefined) store.put(fresh, CLUSTER);
    return String(cluster ?? fresh);
  });

/** Lets `work` read the rows that a request needs, and write those that it changes. Rejects if the cluster is no longer this one. */
export function updateRow<Result extends Pick<Partial<Outcome>, 'others'> & { readonly row?: Row }>(
  database: IDBDatabase,
  cluster: string,
  { space, key }: Request,
  { reads, writes, others = [] }: Access,
  signal: AbortSignal,
  work: (rows: Row[]) => Result,
): Promise<Result> {
  const queries =
    reads === 'space' ? [IDBKeyRange.bound([space], [space, []])] : [key, ...others].map((one) => [space, one]);
  // Readers run side by side, so a crowd of waiters holds up no claim.
  return transact(database, writes === 'nothing' ? 'readonly' : writes, queries, signal, (stored, rows, store) => {
    if (stored !== cluster) throw new Error('the site data was cleared');
    const result = work(rows);
    if (result.row) store.put(result.row, [space, key]);
    for (const [key, state] of result.others ?? []) {
      if (state) store.put({ space, key, state, promise: null }, [space, key]);
      else store.delete([space, key]);
    }
    return result;
  });
}
