import type { Reply } from './messages';

/** One replica's answer to a call. */
export interface Answer extends Pick<Reply, 'verdict' | 'body' | 'cluster' | 'lives'> {
  readonly from: string;
  /** That of the list under which it was asked. */
  readonly epoch: number;
}

/** `split`: enough replicas have answered, some of them against, and those that are silent could still tip it. */
export type Tally = 'won' | 'lost' | 'split' | 'pending';

/** A number for each replica, in the order of their ids, as the wire and the disk have it. Missing ones are 0. */
export type Lives = readonly number[];

const addUp = (one: Answer, other: Answer): boolean => one.cluster === other.cluster && one.epoch === other.epoch;

export const quorumOf = (list: readonly unknown[]): number => Math.floor(list.length / 2) + 1;

/** The replicas of a cluster. It alone says which answers add up, and whether they are enough. */
export class ReplicaList {
  /** Sorted. */
  readonly ids: readonly string[];
  /** Tells one list of a cluster from another. A list that never changes has epoch 0. */
  readonly epoch: number;
  /** Any two sets of this many replicas share one. */
  readonly quorum: number;
  /** Any set of this many replicas shares one with every quorum. */
  readonly overlap: number;
  readonly #places: ReadonlyMap<string, number>;

  constructor(ids: readonly string[], epoch = 0) {
    this.ids = ids.toSorted();
    this.epoch = epoch;
    this.quorum = quorumOf(ids);
    this.overlap = ids.length - this.quorum + 1;
    this.#places = new Map(this.ids.map((id, place) => [id, place]));
  }

  has(id: string): boolean {
    return this.#places.has(id);
  }

  without(ids: readonly string[]): string[] {
    return this.ids.filter((id) => !ids.includes(id));
  }

  lifeOf(id: string, lives: Lives | undefined): number {
    return lives?.[this.#places.get(id) ?? -1] ?? 0;
  }

  withLife(id: string, life: number, lives?: Lives): number[] {
    return this.ids.map((other) => (other === id ? life : this.lifeOf(other, lives)));
  }

  /**
   * The answers that count once this one is heard, in the order of their ids. A replica counts once, and its answer
   * is void once any other shows that it has lost its state since, or once the list has changed.
   */
  hear<Heard extends Answer>(heard: readonly Heard[], answer: Heard): readonly Heard[] {
    const { from } = answer;
    const old = heard.find((one) => one.from === from);
    const hasVoted = old?.verdict === 'ok' && addUp(old, answer);
    if (hasVoted && this.lifeOf(from, old.lives) >= this.lifeOf(from, answer.lives)) return heard;
    const all = [...heard.filter((one) => one !== old && one.epoch === answer.epoch), answer].sort((a, b) =>
      a.from < b.from ? -1 : 1,
    );
    if (!all.some((one) => one.lives)) return all;
    const isStale = (one: Heard): boolean =>
      all.some((other) => addUp(one, other) && this.lifeOf(one.from, other.lives) > this.lifeOf(one.from, one.lives));
    return all.filter((one) => !isStale(one));
  }

  /** The largest set of votes that add up. */
  votes<Heard extends Answer>(heard: readonly Heard[]): readonly Heard[] {
    const all = heard.filter((one) => one.verdict === 'ok');
    const alike = all.filter((one) => addUp(one, all[0] as Heard));
    const others = alike.length === all.length ? [] : this.votes(all.filter((one) => !alike.includes(one)));
    return others.length > alike.length ? others : alike;
  }

  /** How a call stands that needs this many votes. */
  tally(heard: readonly Answer[], wanted: number | 'all' = this.quorum): Tally {
    const need = wanted === 'all' ? this.ids.length : wanted;
    if (heard.length >= need && this.votes(heard).length >= need) return 'won';
    const against = heard.filter((one) => one.verdict !== 'ok' && one.epoch === this.epoch);
    if (against.length > this.ids.length - need || against.some((one) => one.verdict === 'final')) return 'lost';
    return against.length > 0 && heard.length >= need ? 'split' : 'pending';
  }
}
