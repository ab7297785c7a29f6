/** A founder that has dropped out of sight may have founded a cluster just before. This long is left to hear of it. */
const PLEDGE_LIFETIME = 15_000;

/** Which founder an empty processor will found a cluster with. */
export class Pledges {
  /** The ids behind `join`, in order, at the last look. Undefined if any address did not answer. */
  view: readonly string[] | undefined;
  /** Called when it has pledged to another, so that it gives up any founding of its own. */
  onPledge: () => void = () => undefined;
  readonly #me: string;
  /** Until when it is bound to each founder. */
  readonly #given = new Map<string, number>();

  constructor(me: string) {
    this.#me = me;
  }

  /** An earlier founder that is in this one's view is no obstacle, since that must pledge too, and so give up. */
  give(founder: string, view: readonly string[], now: number): boolean {
    for (const [other, until] of this.#given) if (until <= now) this.#given.delete(other);
    const isFree = [...this.#given.keys()].every((other) => view.includes(other));
    if (!isFree || JSON.stringify(view) !== JSON.stringify(this.view)) return false;
    this.#given.set(founder, now + PLEDGE_LIFETIME);
    if (founder !== this.#me) this.onPledge();
    return true;
  }
}
