import { type Item, LETTER_LENGTH, type Parcel, type Result, type ShownState } from '../letters';
import type { Post } from '../post';
import type { Resident } from './resident';
import type { Writes } from './writes';

/** What tells one parcel of a sender's from another. */
const labelOf = ({ items }: Parcel): string => `${items[0]?.serial} ${items.at(-1)?.serial}`;

function* inChunks<Part>(parts: readonly Part[], lengthOf: (part: Part) => number): Iterable<Part[]> {
  let chunk: Part[] = [];
  let length = 0;
  for (const part of parts) {
    chunk.push(part);
    length += lengthOf(part);
    if (length <= LETTER_LENGTH) continue;
    yield chunk;
    [chunk, length] = [[], 0];
  }
  if (chunk.length > 0) yield chunk;
}

/** A longer snapshot is sent once for all of a parcel's items that ask for it. */
const LONG_STATE = 4096;

/** The results of the items, in which those with a long state share their actor's last. */
function shareLongStates(items: readonly Item[], handle: (item: Item, place: number) => Result | undefined): Result[] {
  const results: Result[] = [];
  const shared = new Map<string, Result>();
  for (const [place, item] of items.entries()) {
    const result = handle(item, place);
    if (item.op === 'delete') shared.delete(item.id);
    if (!result) continue;
    const isLong = (result.state?.snapshot?.length ?? 0) > LONG_STATE;
    const earlier = isLong && shared.get(item.id);
    if (earlier) Object.assign(earlier, { state: result.state, others: [...(earlier.others ?? []), result.serial] });
    else results.push(result);
    if (isLong && !earlier) shared.set(item.id, result);
  }
  return results;
}

/** A shard's letters: it applies each parcel once its actors are in memory, and answers once that is stored. */
export class Mailroom {
  readonly #post: Post;
  readonly #writes: Writes;
  readonly #find: (id: string) => Resident | undefined;
  /** The latest parcel of each sender whose actors are being read. */
  readonly #waiting = new Map<string, Parcel>();
  /** The label of each sender's parcel whose answer waits for a write. */
  readonly #owed = new Map<string, string>();

  /** `find` gives an actor that is in memory, and has any other one read. */
  constructor(post: Post, writes: Writes, find: (id: string) => Resident | undefined) {
    this.#post = post;
    this.#writes = writes;
    this.#find = find;
  }

  get isEmpty(): boolean {
    return this.#waiting.size + this.#owed.size === 0;
  }

  get awaitedIds(): Set<string> {
    return new Set([...this.#waiting.values()].flatMap(({ items }) => items.map(({ id }) => id)));
  }

  receive(parcel: Parcel): void {
    const { sender, items } = parcel;
    if (this.#owed.get(sender) === labelOf(parcel)) return;
    const residents = items.map(({ id }) => this.#find(id));
    if (residents.includes(undefined)) return void this.#waiting.set(sender, parcel);
    this.#waiting.delete(sender);
    for (const resident of new Set(residents)) resident?.dropOldReceipts();
    const results = shareLongStates(items, (item, place) => residents[place]?.handle(item, parcel));
    // A watcher that is up to date is shown nothing, so it needs no proof that this host still leads.
    const showsNothing = items.every(({ op }) => op === 'watch') && results.every((one) => !one.state && !one.refusal);
    if (showsNothing) {
      this.#answer(parcel, results);
      return;
    }
    const label = labelOf(parcel);
    this.#owed.set(sender, label);
    this.#writes.whenStored(() => {
      if (this.#owed.get(sender) === label) this.#owed.delete(sender);
      this.#answer(parcel, results);
    });
  }

  /** More actors are in memory now. */
  retry(): void {
    for (const parcel of [...this.#waiting.values()]) this.receive(parcel);
  }

  /** Leaves the parcels that it has not applied to the next host. */
  dropWaiting(): void {
    for (const [sender, { isClosing }] of this.#waiting) if (!isClosing) this.#waiting.delete(sender);
  }

  publish({ id, watchers }: Resident, state: ShownState, events: readonly string[], now: number): void {
    const chunks = events.length > 0 ? [...inChunks(events, ({ length }) => length)] : [[]];
    for (const [sender, processor] of watchers.list(now)) {
      for (const [part, emitted] of chunks.entries())
        this.#post.send(processor, { type: 'update', sender, id, state, part, emitted });
    }
  }

  #answer({ from, sender }: Parcel, all: readonly Result[]): void {
    for (const results of inChunks(all, ({ state }) => state?.snapshot?.length ?? 0)) {
      this.#post.send(from, { type: 'answer', sender, results });
    }
  }
}
