/** Listeners by topic. One that is removed while others are being called is not called any more. */
export class Topics<Event> {
  readonly #listeners = new Map<string, Set<(event: Event) => void>>();

  /** Returns the function that removes it. */
  listen(topic: string, listener: (event: Event) => void): () => void {
    const listeners = this.#listeners.get(topic) ?? new Set();
    this.#listeners.set(topic, listeners.add(listener));
    return () => {
      if (listeners.delete(listener) && listeners.size === 0) this.#listeners.delete(topic);
    };
  }

  has(topic: string): boolean {
    return this.#listeners.has(topic);
  }

  tell(topic: string, event: Event): void {
    const listeners = this.#listeners.get(topic);
    for (const listener of [...(listeners ?? [])]) if (listeners?.has(listener)) listener(event);
  }
}
