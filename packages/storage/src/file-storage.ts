import { resolve } from 'node:path';
import { InvalidInputError, oneLine, StorageError } from '@xstate-elect/communicate';
import { afterTurn } from '@xstate-elect/event-loop';
import type { Log, Storage, StorageEvents } from '@xstate-elect/replica';
import { encodeEntry } from './format';
import { LogFile, readOwner } from './log-file';

const REASONS: Readonly<Record<string, string>> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EEXIST: 'it is not a directory',
  ENOTDIR: 'it is not a directory',
  EACCES: 'permission is denied',
  EROFS: 'the file system is read-only',
};

function explain(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return REASONS[code] ? `${REASONS[code]} (${code})` : message;
}

/** Group commit: all that is put in one turn of the event loop, or during one sync, shares a write and a sync. */
class FileLog implements Log {
  readonly #directory: string;
  readonly #events: StorageEvents;
  readonly #closing = new AbortController();
  readonly #file: LogFile;
  #batch = new Map<string, string>();
  #waiting: (() => void)[] = [];
  #state: 'busy' | 'idle' | 'failed' = 'busy';
  #closed = false;

  constructor(directory: string, replica: string, events: StorageEvents) {
    this.#directory = directory;
    this.#events = events;
    this.#file = new LogFile(directory, replica, this.#closing.signal);
    this.#file.open().then(
      (entries) => {
        this.#scheduleCommit();
        if (!this.#closed) events.loaded(entries);
      },
      (error) => {
        this.#closing.abort();
        this.#fail('use', error);
      },
    );
  }

  put(key: string, value: unknown, durable: () => void): void {
    if (this.#closed || this.#state === 'failed') return;
    this.#batch.set(key, encodeEntry(key, value));
    this.#waiting.push(durable);
    if (this.#state === 'idle') this.#scheduleCommit();
  }

  close(): void {
    this.#closed = true;
    this.#closing.abort();
    if (this.#state === 'idle') this.#file.close();
  }

  #scheduleCommit(): void {
    this.#state = this.#waiting.length > 0 && !this.#closed ? 'busy' : 'idle';
    if (this.#closed) this.#file.close();
    else if (this.#state === 'busy') afterTurn(() => this.#commit());
  }

  async #commit(): Promise<void> {
    const batch = this.#batch;
    const waiting = this.#waiting;
    this.#batch = new Map();
    this.#waiting = [];
    try {
      if (!this.#closed) await this.#file.append(batch);
    } catch (error) {
      // No second try: after a failed sync the kernel may have dropped the data and still report the next as good.
      return this.#fail('write to', error);
    }
    this.#scheduleCommit();
    for (const durable of waiting) if (!this.#closed) durable();
  }

  #fail(verb: string, cause: unknown): void {
    this.#state = 'failed';
    this.#batch.clear();
    this.#waiting = [];
    try {
      this.#file.close();
    } catch {
      // A failing disk may fail this too, and the first cause is the one to report.
    }
    const message = `cannot ${verb} the data directory ${JSON.stringify(this.#directory)}: ${explain(cause)}`;
    if (!this.#closed) this.#events.failed(new StorageError(oneLine(message), { cause }));
  }
}

/** Keeps a replica's state in `directory`, which is made if it is missing. One replica uses it at a time. */
export function fileStorage(directory: string): Storage {
  if (typeof directory !== 'string' || directory === '' || directory.includes('\0')) {
    throw new InvalidInputError('fileStorage needs the path of a directory');
  }
  const absolute = resolve(directory);
  return { open: (replica, events) => new FileLog(absolute, replica, events), storedId: () => readOwner(absolute) };
}
