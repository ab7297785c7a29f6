import type { Message } from '@xstate-elect/communicate';
import type { UntimedEvent } from '../history';

/** A message on its way. */
export interface Letter {
  /** Counts up from 1 in each world. */
  readonly id: number;
  readonly from: string;
  readonly to: string;
  readonly message: Message;
  readonly sentAt: number;
  /** When it will arrive. Infinity while it is held. */
  readonly due: number;
  /** The id of the letter that it is a copy of, or its own. */
  readonly original: number;
}

export type Fault =
  | { readonly type: 'crashed' | 'paused' | 'slept' | 'resumed' | 'diskBroken'; readonly id: string }
  | { readonly type: 'restarted'; readonly id: string; readonly wipe: boolean }
  | { readonly type: 'drifted'; readonly id: string; readonly rate: number }
  | { readonly type: 'jumped'; readonly id: string; readonly by: number }
  /** Every wall clock jumps forward. */
  | { readonly type: 'skipped'; readonly by: number }
  /** No groups is a heal. */
  | { readonly type: 'partitioned'; readonly groups: readonly (readonly string[])[] };

export type Note =
  | { readonly type: 'sent' | 'delivered' | 'dropped'; readonly letter: Letter }
  | Fault
  /** A replica has begun to vote. */
  | { readonly type: 'voting'; readonly id: string }
  /** A host starts with `join`, is asked to stop, or is taken from behind the name. */
  | { readonly type: 'joining' | 'leaving' | 'retired'; readonly id: string }
  | {
      readonly type: 'proposing';
      readonly id: string;
      readonly add: readonly string[];
      readonly remove: readonly string[];
    }
  /** This host is the first to know of a list. */
  | { readonly type: 'listed'; readonly id: string; readonly epoch: number; readonly voters: readonly string[] }
  /** A participant was told to make its call, or to resign. */
  | { readonly type: 'begun' | 'resigning'; readonly id: string }
  | UntimedEvent;

/** One line of a world's log. */
export type Entry = Note & { readonly at: number };
