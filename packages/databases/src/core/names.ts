import { createHash } from 'node:crypto';
import { poolIn } from '@xstate-elect/leadership/registers/leased-name-space';
import { keyTopic, poolTopic } from '@xstate-elect/leadership/registers/messages';

/** The row with the cluster's id and its floor. Every write checks it. */
export const HEAD = 'cluster';
/** The row that says when idle rows were last swept. */
export const SWEEP = 'sweep';
/** What the keys of the rows with letters start with. */
export const MAIL = 'mail/';

const digest = (text: string): string => createHash('sha256').update(text, 'utf16le').digest('base64url');

/** Any text, in a form that is safe in SQL, Lua, an index and a channel's name. Plain text stays as it is. */
export const safeName = (text: string): string => (/^[\w.:@-]{1,128}$/.test(text) ? text : `#${digest(text)}`);

/** The registers that share a topic: one key's, or those of all the names of a pool. */
export interface Group {
  readonly space: string;
  readonly topic: string;
  /** The key of its row or, if it ends with a slash, what the keys of its rows start with. */
  readonly name: string;
}

export const groupOf = (space: string, key: string): Group =>
  space === 'leasedName'
    ? { space, topic: poolTopic(poolIn(key)), name: `${space}/${safeName(poolIn(key))}/` }
    : { space, topic: keyTopic(key), name: `${space}/${safeName(key)}` };

export function rowName(space: string, key: string): string {
  const { name } = groupOf(space, key);
  return name.endsWith('/') ? name + key.slice(0, key.indexOf(':')) : name;
}

/** Stands for a group in a notice, which others on the database may hear. Two that collide cost only a read. */
export const tagOf = ({ name }: Pick<Group, 'name'>): string => digest(name).slice(0, 6);

export const mailboxOf = (id: string): string => `${MAIL}${safeName(id)}/`;

/** `time` is on the database's clock, in microseconds. */
export const mailName = (mailbox: string, time: number, unique: string): string =>
  `${mailbox}${time}/${safeName(unique)}`;

export const postedAt = (name: string): number => Number(name.split('/')[2]);
