/** A chunk is split in two when it reaches this size. */
const CHUNK = 1000;

/**
 * A map that can be read in the order of its keys, from any key on. It is kept in small chunks, each for a range of
 * keys, so no step sorts or rehashes more than one chunk. A plain `Map` of a million keys stops the world as it grows.
 */
export class SortedMap<Value> {
  size = 0;
  /** The least key that each chunk may hold. */
  readonly #bounds = [''];
  readonly #chunks = [new Map<string, Value>()];

  get(key: string): Value | undefined {
    return this.#chunk(this.#placeOf(key)).get(key);
  }

  set(key: string, value: Value): void {
    const place = this.#placeOf(key);
    const chunk = this.#chunk(place);
    this.size -= chunk.size;
    this.size += chunk.set(key, value).size;
    if (chunk.size < CHUNK) return;
    const lower = [...this.#inOrder(chunk)];
    const upper = lower.splice(CHUNK / 2);
    this.#chunks.splice(place, 1, new Map(lower), new Map(upper));
    this.#bounds.splice(place + 1, 0, upper[0]?.[0] as string);
  }

  delete(key: string): void {
    const place = this.#placeOf(key);
    const chunk = this.#chunk(place);
    if (chunk.delete(key)) this.size--;
    if (chunk.size > 0 || place === 0) return;
    this.#chunks.splice(place, 1);
    this.#bounds.splice(place, 1);
  }

  /** The entries above `key`, or all. No key may be added or deleted while they are being read. */
  *after(key?: string): Generator<[string, Value]> {
    for (let place = this.#placeOf(key ?? ''); place < this.#chunks.length; place++) {
      for (const entry of this.#inOrder(this.#chunk(place))) if (key === undefined || entry[0] > key) yield entry;
    }
  }

  *#inOrder(chunk: Map<string, Value>): Generator<[string, Value]> {
    for (const key of [...chunk.keys()].sort()) yield [key, chunk.get(key) as Value];
  }

  #chunk(place: number): Map<string, Value> {
    return this.#chunks[place] as Map<string, Value>;
  }

  #placeOf(key: string): number {
    let low = 0;
    let high = this.#bounds.length;
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if ((this.#bounds[middle] as string) <= key) low = middle;
      else high = middle;
    }
    return low;
  }
}
