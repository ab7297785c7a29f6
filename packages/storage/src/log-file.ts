import { openSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterTurn } from '@xstate-elect/event-loop';
import { closeIfOpen, makeDirectory, openDirectory, syncData, syncDirectory, writeAt } from './disk';
import { decodeLog, encodeBatch, encodeEntry, encodeHeader } from './format';
import { type Lock, lockDirectory } from './lock';
import { type Retry, retryShortages } from './retry';

const LOG = 'replica.log';
const DRAFT = 'replica.log.new';

/** The least room for new records, and how much a rewrite does before it lets the event loop turn. */
const CHUNK = 256 * 1024;
/** With its room for new records, the log must stay under the 2 GiB that Node can read at once. */
const MOST_BYTES = 1000 * 1024 * 1024;

/**
 * The log on disk: the entries as of its last rewrite, the records since, and zeros. A record overwrites zeros, so its
 * sync changes no file metadata. When the zeros run out, the log is rewritten.
 *
 * Every change to the directory is a synchronous call made while `signal` is not aborted. Only syncs are ever in
 * flight, so nothing can land after the next owner has opened it. One method runs at a time.
 */
export class LogFile {
  readonly #directory: string;
  readonly #replica: string;
  readonly #signal: AbortSignal;
  /** Each key's last entry, encoded. */
  readonly #entries = new Map<string, string>();
  readonly #retry: Retry;
  #lock: Lock | undefined;
  /** Kept open, so that a rewrite needs no more descriptors than the log has. */
  #directoryFd: number | undefined;
  #fd: number | undefined;
  #end = 0;
  #size = 0;

  constructor(directory: string, replica: string, signal: AbortSignal) {
    this.#directory = directory;
    this.#replica = replica;
    this.#signal = signal;
    this.#retry = retryShortages(directory, signal);
  }

  async open(): Promise<Map<string, unknown>> {
    await makeDirectory(this.#directory, this.#retry);
    this.#lock = await this.#retry(() => lockDirectory(this.#directory, this.#signal));
    this.#directoryFd = await this.#retry(() => openDirectory(this.#directory));
    this.#signal.throwIfAborted();
    const path = join(this.#directory, LOG);
    const found = statSync(path, { throwIfNoEntry: false });
    if (found && !found.isFile()) throw new Error(`its ${LOG} is not a file`);
    if (!found?.size) {
      this.#lock.removeStale();
      await this.#rewrite();
      return new Map();
    }
    this.#fd = await this.#retry(() => openSync(path, 'r+'));
    this.#signal.throwIfAborted();
    const bytes = readFileSync(this.#fd);
    const { entries, last, end, tail } = decodeLog(bytes, this.#replica);
    for (const [key, value] of entries) this.#entries.set(key, encodeEntry(key, value));
    this.#end = end;
    this.#size = bytes.length;
    this.#lock.removeStale();
    rmSync(join(this.#directory, DRAFT), { force: true });
    // The last record may be only in the page cache, and marked clean there if its sync failed, so write it again.
    writeAt(this.#fd, tail, last);
    await syncData(this.#fd);
    await syncDirectory(this.#directoryFd);
    return entries;
  }

  /** Resolves once all these encoded entries are durable. A crash keeps all of them or none. */
  append(batch: ReadonlyMap<string, string>): Promise<void> {
    for (const [key, entry] of batch) this.#entries.set(key, entry);
    const record = encodeBatch([...batch.values()], this.#end);
    if (this.#fd === undefined || this.#end + record.length > this.#size) return this.#rewrite();
    writeAt(this.#fd, record, this.#end);
    this.#end += record.length;
    return syncData(this.#fd);
  }

  /** Only when no other method is running: a sync in flight must not meet a reused descriptor. */
  close(): void {
    const fd = this.#directoryFd;
    this.#directoryFd = undefined;
    closeIfOpen(fd);
    this.#closeLog();
  }

  #closeLog(): void {
    const fd = this.#fd;
    this.#fd = undefined;
    closeIfOpen(fd);
  }

  async #rewrite(): Promise<void> {
    const draft = join(this.#directory, DRAFT);
    const fd = await this.#retry(() => {
      this.#checkOwner();
      this.#closeLog();
      rmSync(draft, { force: true });
      return openSync(draft, 'wx', 0o600);
    });
    this.#fd = fd;
    try {
      await this.#fill(fd);
      await syncData(fd);
      this.#checkOwner();
      renameSync(draft, join(this.#directory, LOG));
    } catch (error) {
      if (!this.#signal.aborted && this.#lock?.isHeld()) rmSync(draft, { force: true });
      throw error;
    }
    await syncDirectory(this.#directoryFd);
  }

  async #fill(fd: number): Promise<void> {
    const batches = inChunks(this.#entries.values());
    let position = 0;
    const write = async (bytes: Buffer): Promise<void> => {
      writeAt(fd, bytes, position);
      position += bytes.length;
      await new Promise<void>(afterTurn);
      this.#signal.throwIfAborted();
    };
    await write(encodeHeader(this.#replica, batches.length));
    for (const batch of batches) await write(encodeBatch(batch, position));
    if (position > MOST_BYTES) throw new Error(`its registers exceed the limit of ${MOST_BYTES} bytes`);
    this.#end = position;
    const zeros = Buffer.alloc(CHUNK);
    while (position < 2 * this.#end) await write(zeros);
    this.#size = position;
  }

  #checkOwner(): void {
    this.#signal.throwIfAborted();
    if (!this.#lock?.isHeld()) throw new Error('its lock was removed while the replica ran');
  }
}

function inChunks(entries: Iterable<string>): string[][] {
  const chunks: string[][] = [];
  let length = CHUNK;
  for (const entry of entries) {
    if (length >= CHUNK) {
      chunks.push([]);
      length = 0;
    }
    chunks.at(-1)?.push(entry);
    length += entry.length;
  }
  return chunks;
}
