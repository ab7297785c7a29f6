import { constants, openSync, readFileSync, readSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterTurn } from '@xstate-elect/event-loop';
import { closeIfOpen, closeLater, makeDirectory, openDirectory, syncData, syncDirectory, writeAt } from './disk';
import { Entries } from './entries';
import { decodeLog, decodeOwner, encodeBanner, encodeEntry, encodeHeader } from './format';
import { type Lock, lockDirectory } from './lock';
import { RecordFile } from './record-file';
import { type Retry, retryShortages } from './retry';

const LOG = 'replica.log';
const DRAFT = 'replica.log.new';

/** The least room for new records, and how much a rewrite does before it lets the event loop turn. */
const CHUNK = 256 * 1024;
/** A draft is synced after this many chunks. On many file systems, the log's own syncs wait behind a large one. */
const CHUNKS_A_SYNC = 16;
const MOST_BYTES = 1000 * 1024 * 1024;
/** Node cannot read 2 GiB at once. */
const LONGEST_LOG = 2 ** 31 - 1;

/** Room for a header whose id is all escapes. */
const HEADER_BYTES = 4096;

/** The replica whose log is in `directory`. It needs no lock, since a log gets its name only once it is whole. */
export function readOwner(directory: string): string | undefined {
  let fd: number | undefined;
  try {
    // Without the second flag, a pipe of that name would hang the process.
    fd = openSync(join(directory, LOG), constants.O_RDONLY | constants.O_NONBLOCK);
    const bytes = Buffer.alloc(HEADER_BYTES);
    return decodeOwner(bytes.subarray(0, readSync(fd, bytes)));
  } catch {
    // Opening the log reports what is wrong with it.
    return undefined;
  } finally {
    closeIfOpen(fd);
  }
}

/**
 * The log on disk: the entries as of its last rewrite, the records since, and zeros. A record overwrites zeros, so its
 * sync changes no file metadata. When the zeros run low, or most of the log is dead, it is rewritten as a draft.
 * Appends go on meanwhile, and each goes into the draft as well. They wait only while the draft takes the log's name.
 *
 * Every change to the directory is a synchronous call made while `signal` is not aborted. Only syncs are ever in
 * flight, so nothing can land after the next owner has opened it. One method runs at a time.
 */
export class LogFile {
  readonly #directory: string;
  readonly #replica: string;
  readonly #signal: AbortSignal;
  readonly #entries = new Entries();
  readonly #retry: Retry;
  #lock: Lock | undefined;
  #directoryFd: number | undefined;
  /** Given up for the draft, so that a rewrite needs no free descriptor. */
  #spareFd: number | undefined;
  #log: RecordFile | undefined;
  #format = 1;
  #draft: RecordFile | undefined;
  #rewriting: Promise<void> | undefined;
  /** Appends and the renaming of a draft take turns. Once one has failed, so do all later ones. */
  #turn: Promise<void> = Promise.resolve();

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
    const entries = found?.size ? await this.#read(path) : new Map();
    if (!this.#log) {
      this.#lock.removeStale();
      await this.#rewrite();
    }
    await this.#keepSpare();
    if (this.#isMostlyDead) this.#rewriteIfDue();
    return entries;
  }

  /** Resolves once all these encoded entries are durable. A crash keeps all of them or none. */
  append(batch: ReadonlyMap<string, string>): Promise<void> {
    return this.#inTurn(async () => {
      const log = this.#log as RecordFile;
      const entries = [...batch.values()];
      const record = log.encode(entries);
      if (record.length > log.room) await this.#extend(log, record.length - log.room + CHUNK);
      this.#signal.throwIfAborted();
      for (const [key, entry] of batch) this.#entries.set(key, entry);
      this.#markFormat(log);
      log.write(record);
      this.#draft?.write(this.#draft.encode(entries));
      await syncData(log.fd);
      this.#rewriteIfDue();
    });
  }

  /** Only when no other method is running: a sync in flight must not meet a reused descriptor. */
  close(): void {
    if (this.#rewriting) {
      // Nobody is left to hear of a failure.
      this.#rewriting.then(() => this.close()).catch(() => {});
      return;
    }
    const fds = [this.#directoryFd, this.#spareFd, this.#log?.fd];
    this.#directoryFd = this.#spareFd = this.#log = undefined;
    for (const fd of fds) closeIfOpen(fd);
  }

  async #read(path: string): Promise<Map<string, unknown>> {
    const log = new RecordFile(await this.#retry(() => openSync(path, 'r+')), 0);
    this.#log = log;
    this.#signal.throwIfAborted();
    const bytes = readFileSync(log.fd);
    const { format, entries, last, end, tail } = decodeLog(bytes, this.#replica);
    for (const [key, value] of entries) this.#entries.set(key, encodeEntry(key, value));
    log.end = end;
    log.size = Math.max(end, bytes.length);
    this.#format = format;
    this.#lock?.removeStale();
    rmSync(join(this.#directory, DRAFT), { force: true });
    // The last record may be only in the page cache, and marked clean there if its sync failed, so write it again.
    writeAt(log.fd, tail, last);
    this.#markFormat(log);
    await syncData(log.fd);
    await syncDirectory(this.#directoryFd);
    return entries;
  }

  #inTurn(step: () => Promise<void>): Promise<void> {
    this.#turn = this.#turn.then(step);
    return this.#turn;
  }

  /** The formats differ in one byte, which no checksum covers, so a crash leaves a sound log of either. */
  #markFormat(log: RecordFile): void {
    if (this.#entries.format <= this.#format) return;
    this.#format = this.#entries.format;
    writeAt(log.fd, encodeBanner(this.#format), 0);
  }

  /** The zeros are synced before a record goes over them, or a torn one could not be told from damage. */
  async #extend(log: RecordFile, length: number): Promise<void> {
    this.#checkOwner();
    checkLimits(this.#entries, log.size + length);
    log.addRoom(length);
    await syncData(log.fd);
  }

  get #isMostlyDead(): boolean {
    return (this.#log as RecordFile).size > 1.5 * (2 * this.#entries.bytes + CHUNK);
  }

  #rewriteIfDue(): void {
    const isDue = (this.#log as RecordFile).room < Math.max(CHUNK, this.#entries.bytes) / 4 || this.#isMostlyDead;
    if (!isDue || this.#rewriting || this.#signal.aborted) return;
    this.#rewriting = this.#rewrite()
      .then(() => this.#keepSpare())
      .then(
        () => {
          this.#rewriting = undefined;
          // What was removed while it ran may have left most of the new log dead, and no append need follow.
          this.#rewriteIfDue();
        },
        (error) => {
          this.#rewriting = undefined;
          // The next append reports it.
          this.#inTurn(() => Promise.reject(error)).catch(() => {});
        },
      );
  }

  async #keepSpare(): Promise<void> {
    this.#spareFd ??= await this.#retry(() => openDirectory(this.#directory));
  }

  async #rewrite(): Promise<void> {
    const path = join(this.#directory, DRAFT);
    const fd = await this.#retry(() => {
      this.#checkOwner();
      const spare = this.#spareFd;
      this.#spareFd = undefined;
      closeIfOpen(spare);
      rmSync(path, { force: true });
      return openSync(path, 'wx', 0o600);
    });
    const draft = new RecordFile(fd, encodeHeader(this.#replica, 0, 1).length);
    let unused: RecordFile | undefined = draft;
    this.#draft = draft;
    try {
      await this.#fill(draft);
      await this.#inTurn(async () => {
        this.#signal.throwIfAborted();
        checkLimits(this.#entries, draft.size);
        this.#format = this.#entries.format;
        writeAt(fd, encodeHeader(this.#replica, draft.records, this.#format), 0);
        await syncData(fd);
        this.#checkOwner();
        [unused, this.#log, this.#draft] = [this.#log, draft, undefined];
        // Windows cannot replace a file that is open.
        if (process.platform === 'win32') {
          closeIfOpen(unused?.fd);
          unused = undefined;
        }
        renameSync(path, join(this.#directory, LOG));
        await syncDirectory(this.#directoryFd);
      });
    } catch (error) {
      if (!this.#signal.aborted && this.#lock?.isHeld()) rmSync(path, { force: true });
      throw error;
    } finally {
      this.#draft = undefined;
      await closeLater(unused?.fd);
    }
  }

  /** Appends fall between the slices in the order in which they happen, so each key's last value comes last. */
  async #fill(draft: RecordFile): Promise<void> {
    let chunks = 0;
    const pause = async (): Promise<void> => {
      await (++chunks % CHUNKS_A_SYNC === 0 ? syncData(draft.fd) : new Promise<void>(afterTurn));
      this.#signal.throwIfAborted();
    };
    this.#signal.throwIfAborted();
    for (const slice of this.#entries.slices(CHUNK)) {
      draft.write(draft.encode(slice));
      await pause();
    }
    const size = draft.end + Math.max(CHUNK, this.#entries.bytes);
    while (draft.size < size) {
      draft.addRoom(Math.min(CHUNK, size - draft.size));
      await pause();
    }
  }

  #checkOwner(): void {
    this.#signal.throwIfAborted();
    if (!this.#lock?.isHeld()) throw new Error('its lock was removed while the replica ran');
  }
}

function checkLimits({ bytes }: Entries, size: number): void {
  if (bytes > MOST_BYTES || size > LONGEST_LOG)
    throw new Error(`its registers exceed the limit of ${MOST_BYTES} bytes`);
}
