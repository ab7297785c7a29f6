/** An item carries its own links, so it is in one queue at most. */
export interface Queued<Item extends Queued<Item>> {
  queue: Queue<Item> | undefined;
  previous: Item | undefined;
  next: Item | undefined;
}

/** Items in the order in which they were last pushed. Unlike a `Set`, it never stops to rehash. */
export class Queue<Item extends Queued<Item>> {
  size = 0;
  first: Item | undefined;
  #last: Item | undefined;

  /** Moves the item to the back, from wherever it is. */
  push(item: Item): void {
    item.queue?.remove(item);
    item.queue = this;
    item.previous = this.#last;
    if (this.#last) this.#last.next = item;
    else this.first = item;
    this.#last = item;
    this.size++;
  }

  remove(item: Item): void {
    const { previous, next } = item;
    if (previous) previous.next = next;
    else this.first = next;
    if (next) next.previous = previous;
    else this.#last = previous;
    item.queue = item.previous = item.next = undefined;
    this.size--;
  }
}
