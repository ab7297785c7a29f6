import { LETTERS } from '@xstate-elect/communicate';
import type { DatabaseChange, DatabaseRow } from '../adapter';
import { mailboxOf, mailName, tagOf } from './names';
import { decodeLetters, encode } from './records';
import { type Steps, until } from './steps';
import { noticeFor, type Shared } from './writer';

export const MAIL_PAGE = 100;
/** Characters of letters that wait to be written. Any more are lost, and their senders try again. */
const MOST_UNSENT = 2 ** 26;
/** A statement ends with the letter that takes it past this many. */
const STATEMENT_LENGTH = 2 ** 20;
const MOST_LETTERS = 1000;
/** It polls often just after a letter has come or gone, and then less and less often. */
const SHORTEST_POLL = 2;
const LONGEST_POLL = 100;
/** While notices come, a poll only makes up for one that is lost. */
const NOTIFIED_POLL = 1000;

export const removalOf = ({ key, version }: DatabaseRow): DatabaseChange => ({ key, expected: version, value: null });

/**
 * Relays letters through rows, since a notice is too short for them and may never come. The sender adds a row to the
 * recipient's mailbox, and the recipient removes it.
 */
export class Mail {
  readonly #shared: Shared;
  readonly #deliver: (letter: unknown) => void;
  readonly #mailbox: string;
  readonly #unsent: [to: string, letter: string][] = [];
  #unsentLength = 0;
  #isSending = false;
  #onSent: (() => void) | undefined;
  /** The rows that have been delivered, and may still be in the mailbox. */
  #taken = new Set<string>();
  #phase: 'unopened' | 'waiting' | 'reading' | 'stopped' = 'unopened';
  #isRemoving = false;
  #isHinted = false;
  #isNotified = false;
  #usedAt = 0;
  #timer: unknown;

  constructor(shared: Shared, deliver: (letter: unknown) => void) {
    this.#shared = shared;
    this.#deliver = deliver;
    this.#mailbox = mailboxOf(shared.runtime.id);
  }

  post(to: string, letter: unknown): void {
    if (this.#unsentLength > MOST_UNSENT) return;
    const text = encode(letter);
    this.#unsent.push([to, text]);
    this.#unsentLength += text.length;
    if (!this.#isSending) this.#shared.run(this.#send());
  }

  /** Begins to read the mailbox, once anyone here expects letters. */
  keepReading(): void {
    if (this.#phase !== 'unopened' || !this.#shared.runtime.news.has(LETTERS)) return;
    const tag = tagOf({ name: this.#mailbox });
    this.#shared.link.subscribe((notice) => {
      if (notice !== '' && !notice.split(' ').includes(tag)) return;
      this.#isNotified = notice !== '';
      this.#isHinted = true;
      this.#readNow();
    });
    this.#phase = 'waiting';
    this.#readLater();
  }

  stop(): void {
    this.#phase = 'stopped';
    this.#shared.runtime.clock.clearTimeout(this.#timer);
  }

  whenSent(callback: () => void): void {
    if (this.#isSending) this.#onSent = callback;
    else callback();
  }

  *#send(): Steps {
    const { link, runtime, defer } = this.#shared;
    this.#isSending = true;
    while (this.#unsent.length > 0) {
      yield* until<void>(defer);
      const byMailbox = this.#takeUnsent();
      const { time } = link;
      const changes = [...byMailbox].map(([mailbox, letters]) => ({
        key: mailName(mailbox, time, runtime.newId()),
        expected: null,
        value: `[${letters.join()}]`,
      }));
      yield* link.write(changes, time, { notice: noticeFor([...byMailbox.keys()].map((name) => tagOf({ name }))) });
      this.#usedAt = runtime.clock.now();
      if (!this.#isNotified) this.#readNow();
    }
    this.#isSending = false;
    this.#onSent?.();
  }

  #takeUnsent(): Map<string, string[]> {
    const byMailbox = new Map<string, string[]>();
    let length = 0;
    let count = 0;
    for (const [to, letter] of this.#unsent) {
      const letters = byMailbox.get(mailboxOf(to)) ?? [];
      byMailbox.set(mailboxOf(to), letters);
      letters.push(letter);
      length += letter.length;
      if (++count === MOST_LETTERS || length > STATEMENT_LENGTH) break;
    }
    this.#unsent.splice(0, count);
    this.#unsentLength -= length;
    return byMailbox;
  }

  #readNow(): void {
    if (this.#phase === 'waiting') this.#shared.run(this.#read());
  }

  #readLater(): void {
    const { clock } = this.#shared.runtime;
    const pause = Math.min(LONGEST_POLL, Math.max(SHORTEST_POLL, (clock.now() - this.#usedAt) / 4));
    const poll = (): void => (this.#shared.runtime.news.has(LETTERS) ? this.#readNow() : this.#readLater());
    this.#timer = clock.setTimeout(poll, this.#isNotified ? NOTIFIED_POLL : pause);
  }

  *#read(): Steps {
    const { link, runtime } = this.#shared;
    runtime.clock.clearTimeout(this.#timer);
    this.#phase = 'reading';
    const wasHinted = this.#isHinted;
    this.#isHinted = false;
    const rows = (yield* link.range(this.#mailbox, '', MAIL_PAGE))?.rows;
    if (this.#phase !== 'reading') return;
    const fresh = rows?.filter(({ key }) => !this.#taken.has(key)) ?? [];
    if (rows) this.#taken = new Set(rows.map(({ key }) => key));
    if (rows?.length && !this.#isRemoving) this.#shared.run(this.#remove(rows));
    if (fresh.length > 0) this.#usedAt = runtime.clock.now();
    // A poll has found what no notice told of.
    if (fresh.length > 0 && !wasHinted && !this.#isHinted) this.#isNotified = false;
    for (const { value } of fresh) for (const letter of decodeLetters(value)) this.#deliver(letter);
    if (this.#phase !== 'reading') return;
    this.#phase = 'waiting';
    if (this.#isHinted || rows?.length === MAIL_PAGE) this.#shared.defer(() => this.#readNow());
    else this.#readLater();
  }

  *#remove(rows: readonly DatabaseRow[]): Steps {
    const { link } = this.#shared;
    this.#isRemoving = true;
    yield* link.write(rows.map(removalOf), link.time, { quiet: true });
    this.#isRemoving = false;
  }
}
