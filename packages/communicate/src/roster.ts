import * as v from 'valibot';
import { LIMITS } from './limits';
import { idSchema, wholeSchema } from './schemas';
import type { Missing, Peer } from './transport';

export const addressSchema = v.pipe(v.string(), v.maxLength(LIMITS.addressLength));

const listOf = <Item extends v.GenericSchema>(item: Item) => v.pipe(v.array(item), v.maxLength(LIMITS.replicas));

/** `incarnation` is the one that may take this seat although it has never held any state. */
const memberSchema = v.object({ id: idSchema, address: addressSchema, incarnation: v.optional(idSchema) });

/** A replica list as it is decided, stored and passed on. */
export const rosterSchema = v.object({
  cluster: idSchema,
  epoch: wholeSchema,
  members: v.pipe(listOf(memberSchema), v.minLength(1)),
  /** The replicas whose state the members begin with. */
  previous: listOf(memberSchema),
  /** The cluster chooses its own voters. */
  isManaged: v.boolean(),
  /** The latest clusters that this one was recovered from. */
  replaces: listOf(idSchema),
  /** Only in a cluster's first list: its terms begin above `floor`, and its members wait this long before they vote. */
  origin: v.optional(v.object({ floor: wholeSchema, wait: wholeSchema })),
});

export type Roster = v.InferOutput<typeof rosterSchema>;
export type Member = v.InferOutput<typeof memberSchema>;

export const idsOf = (peers: readonly { readonly id: string }[]): string[] => peers.map(({ id }) => id);

export interface Found {
  readonly peers: readonly Peer[];
  readonly missing: readonly Missing[];
}

/** What a processor knows of its cluster's list, and whom it can reach. */
export interface Lists {
  /** The latest list. Undefined until the cluster's id is known. */
  readonly roster: Roster | undefined;
  /** The same, but undefined while the list is the configured one. */
  readonly adopted: Roster | undefined;
  /** Another processor knows this list, or with null asks for one. The one that is behind catches up. */
  hear(from: string, roster: Roster | null): void;
  /** Sends these the latest list. */
  tell(to: readonly string[]): void;
  /** Takes a list that this processor has decided, or finds on its disk. */
  adopt(roster: Roster): void;
  /** Keeps these reachable, until the returned function is called. */
  reach(peers: readonly Peer[]): () => void;
  /** Looks once at who is behind `join`, and keeps them reachable until `settle`. Returns the way to stop listening. */
  find(listener: (found: Found) => void): () => void;
  settle(): void;
}
