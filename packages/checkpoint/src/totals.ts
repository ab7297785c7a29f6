// All that a replica knows of what hosts store, which `cluster-actors` defines in `names.ts` and `host/record.ts`.

/** A page of an index has no snapshot, and the marker of a deleted actor has null. */
const HOLDS_SNAPSHOT = /^\{"format":\d+,"version":\d+,"snapshot":\{/;

/** What a checkpoint counts as. The name of a singleton's shard has no number before its slash. */
export const totalFor = (key: string, value: string): ['singletons' | 'entities', 1] | undefined =>
  HOLDS_SNAPSHOT.test(value) ? [key.startsWith('c:/') ? 'singletons' : 'entities', 1] : undefined;
