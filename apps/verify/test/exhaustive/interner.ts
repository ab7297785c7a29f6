/** Numbers things by their text, so that a state of the search is a few small integers. */
export class Interner {
  items = [];
  #numbers = new Map();

  number(text, make = () => JSON.parse(text)) {
    if (!this.#numbers.has(text)) {
      this.#numbers.set(text, this.items.length);
      this.items.push(make());
    }
    return this.#numbers.get(text);
  }
}
