import type { Answer, Caller, ReplicaList } from '@xstate-elect/communicate';
import type { Chores } from '../chores';
import type { ChangesPage } from '../membership';
import type { Store } from '../store';
import { Stream } from './stream';

/** What a replica must have pulled. */
export interface Goal {
  /** The list still serves, so this is only the copy ahead. */
  readonly isAhead: boolean;
  /** All that is held by `need` of these, or by one replica that has merged that. */
  readonly holders: ReplicaList;
  readonly need: number;
  /** The holders are the survivors of a longer list, so their lives cannot be read by their places. */
  readonly areSurvivors?: boolean;
  /** Whom to pull from. */
  readonly sources: readonly string[];
  /** Called once, with the highest floor that a source has shown. */
  reached(floor: number): void;
  /** It has got no further for a long while. It keeps trying. */
  stalled?(): void;
}

/** How often a source that has nothing more is asked again. */
const POLL = 100;
/** How long a newcomer that has opened enough sources waits for the others. */
const OPENING_GRACE = 200;
/** A copy that has got no further for this long has stalled. A newcomer begins again, with those that answer then. */
const PATIENCE = 10_000;

/**
 * Merges into a replica's registers what its peers hold, from all of them at once.
 *
 * No page may bring back a checkpoint that has been purged. A replica with state of its own keeps its own log while it
 * pulls, and so still has the marker. A newcomer has every source begin a log before it takes a page from any, and
 * counts only those whose log has lasted, which therefore still have the marker.
 */
export class CatchUp {
  readonly #caller: Caller;
  readonly #store: Store;
  readonly #chores: Chores;
  readonly #streams = new Map<string, Stream>();
  #goal: Goal | undefined;
  #floor = 0;
  #isReached = false;
  /** Whether a newcomer has begun to take pages, so that it can open no further source. */
  #hasBegun = false;
  #timer: unknown;

  constructor(caller: Caller, store: Store, chores: Chores) {
    this.#caller = caller;
    this.#store = store;
    this.#chores = chores;
  }

  /** The peers that a newcomer can go on pulling from. */
  get opened(): string[] {
    return this.#hasBegun ? [...this.#streams.keys()] : [];
  }

  /** Goes on from what has been pulled for earlier goals. */
  start(goal: Goal): void {
    this.stop();
    this.#goal = goal;
    this.#floor = 0;
    this.#isReached = false;
    for (const [peer, stream] of this.#streams) {
      stream.end = undefined;
      if (!goal.sources.includes(peer)) this.#streams.delete(peer);
    }
    if (this.#store.holdsState || this.#hasBegun) this.#pullAll(goal);
    else this.#beginAgain(goal);
  }

  stop(): void {
    this.#goal = undefined;
    this.#setTimer();
    for (const stream of this.#streams.values()) stream.stop();
  }

  /** The registers are about to be erased. */
  forget(): void {
    this.stop();
    this.#streams.clear();
    this.#hasBegun = false;
  }

  #beginAgain(goal: Goal): void {
    this.forget();
    this.#goal = goal;
    this.#isReached = false;
    this.#chores.run(this.#store.erase(), () => {
      if (this.#goal === goal) this.#open(goal);
    });
  }

  #open(goal: Goal): void {
    const opened = new Map<string, Answer>();
    const begin = (): void => {
      this.#hasBegun = true;
      for (const [peer, stream] of this.#streams) {
        stream.cursor = (opened.get(peer)?.body as ChangesPage | undefined)?.cursor;
        if (!stream.cursor) this.#drop(peer);
      }
      this.#pullAll(goal);
    };
    const ask = (stream: Stream): void =>
      stream.pull(goal.isAhead, (answer) => {
        opened.set(answer.from, answer);
        if (goal.holders.ids.every((id) => opened.has(id))) begin();
        else if (this.#isEnough(goal, [...opened.values()])) this.#setTimer(begin, OPENING_GRACE);
        // It may come to vote, and is then enough by itself.
        else stream.later(POLL, () => ask(stream))();
      });
    this.#noteProgress(goal);
    for (const stream of this.#addStreams(goal).values()) ask(stream);
    if (goal.need === 0) begin();
  }

  #addStreams({ sources }: Goal): Map<string, Stream> {
    for (const peer of sources) {
      if (peer !== this.#caller.id && !this.#streams.has(peer)) this.#streams.set(peer, new Stream(this.#caller, peer));
    }
    return this.#streams;
  }

  #pullAll(goal: Goal): void {
    if (this.#store.holdsState) this.#addStreams(goal);
    this.#noteProgress(goal);
    for (const [peer, stream] of [...this.#streams]) this.#pull(goal, peer, stream);
    this.#check(goal);
  }

  #pull(goal: Goal, peer: string, stream: Stream): void {
    const { clock } = this.#caller;
    const { registers, journal, holdsState } = this.#store;
    const ownLog = (): string | undefined => (holdsState ? registers.changes.keep(clock.now()).id : undefined);
    const asked = ownLog();
    stream.pull(goal.isAhead, (answer, page) => {
      if (!holdsState && page.cursor.log !== stream.cursor?.log) return this.#lose(goal, peer);
      if (ownLog() === asked) {
        for (const [name, stored] of page.entries) registers.merge(name, stored, clock.now());
        this.#floor = Math.max(this.#floor, page.floor);
        if (page.more || !stream.end) this.#noteProgress(goal);
        stream.cursor = page.cursor;
        if (!page.more) stream.end = answer;
      }
      journal.whenDurable(
        undefined,
        stream.later(page.more ? 0 : POLL, () => this.#pull(goal, peer, stream)),
      );
      this.#check(goal);
    });
  }

  #lose(goal: Goal, peer: string): void {
    this.#drop(peer);
    if (this.#streams.size < goal.need && (goal.isAhead || this.#streams.size === 0)) this.#beginAgain(goal);
  }

  #drop(peer: string): void {
    this.#streams.get(peer)?.stop();
    this.#streams.delete(peer);
  }

  #noteProgress(goal: Goal): void {
    if (this.#isReached) return;
    this.#setTimer(() => {
      goal.stalled?.();
      if (!this.#store.holdsState) this.#beginAgain(goal);
    }, PATIENCE);
  }

  #check(goal: Goal): void {
    if (this.#isReached || this.#goal !== goal) return;
    const ends = [...this.#streams.values()].flatMap(({ end }) => end ?? []);
    if (!this.#isEnough(goal, ends)) return;
    this.#isReached = true;
    if (goal.isAhead) this.#setTimer();
    else this.stop();
    goal.reached(this.#floor);
  }

  /** Holders are counted as in any quorum call, so one that has lost its state since it answered is left out. */
  #isEnough({ isAhead, holders, need, areSurvivors }: Goal, answers: readonly Answer[]): boolean {
    const pages = answers.map(({ from, body }) => ({ from, ...(body as ChangesPage) }));
    if (!isAhead && pages.some(({ isSealed }) => !isSealed)) return true;
    const own = this.#store.holdsState ? [{ from: this.#caller.id, lives: this.#store.record.lives }] : [];
    const heard = [...pages, ...own].reduce<readonly Answer[]>(
      (all, { from, lives }) =>
        holders.hear(all, { from, lives: areSurvivors ? [] : lives, verdict: 'ok', body: null, epoch: holders.epoch }),
      [],
    );
    return heard.filter(({ from }) => holders.has(from)).length >= need;
  }

  #setTimer(act?: () => void, delay = 0): void {
    const { clock } = this.#caller;
    if (this.#timer !== undefined) clock.clearTimeout(this.#timer);
    this.#timer = act && clock.setTimeout(act, delay);
  }
}
