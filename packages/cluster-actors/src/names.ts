import { quote } from '@xstate-elect/communicate';

// All that is named here is stored, so none of it may change.

/** A singleton's key, or a kind of entities. A singleton is a kind with one shard, and one actor whose id is empty. */
export interface Address {
  readonly key: string;
  readonly isSingleton: boolean;
}

export const shardName = ({ key, isSingleton }: Address, shard: number): string =>
  `${isSingleton ? '' : shard}/${key.length}:${key}`;

/** The pool whose names are a kind's shards. A singleton's host leads its key instead. */
export const shardPool = ({ key }: Address): string => `xstate-elect/shards/${key}`;

/** The value of a singleton's lease, which tells it from a key that a user leads. */
export const SINGLETON_VALUE = { 'xstate-elect': 'singleton' } as const;

/** The pool in which each host holds a name. */
export const hostPool = ({ key, isSingleton }: Address): string =>
  `xstate-elect/${isSingleton ? 'copies' : 'hosts'}/${key}`;

/** The names of a shard's checkpoints. */
export const actorName = (id: string): string => `a${id}`;
export const pageName = (page: number): string => `i${page}`;

export const INDEX_PAGES = 16;

/** FNV-1a, with MurmurHash3's last step so that the low bits are as good as the high ones. */
function hash(text: string): number {
  let sum = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) sum = Math.imul(sum ^ text.charCodeAt(at), 0x01000193);
  sum = Math.imul(sum ^ (sum >>> 16), 0x85ebca6b);
  sum = Math.imul(sum ^ (sum >>> 13), 0xc2b2ae35);
  return (sum ^ (sum >>> 16)) >>> 0;
}

export const shardOf = (id: string, shards: number): number => hash(id) % shards;
export const pageOf = (id: string): number => (hash(id) >>> 24) % INDEX_PAGES;

/** For messages. */
export const describe = ({ key, isSingleton }: Address, id: string): string =>
  isSingleton ? `the singleton ${quote(key)}` : `the entity ${quote(id)} of ${quote(key)}`;

/** For a processor's events. */
export const fieldsOf = ({ key, isSingleton }: Address, id: string): { key: string; id?: string } =>
  isSingleton ? { key } : { key, id };
