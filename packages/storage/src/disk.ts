import { close, closeSync, fdatasync, fsync, mkdirSync, openSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Retry } from './retry';

export function writeAt(fd: number, bytes: Buffer, position: number): void {
  for (let done = 0; done < bytes.length; ) done += writeSync(fd, bytes, done, bytes.length - done, position + done);
}

export const syncData = (fd: number): Promise<void> =>
  new Promise((resolve, reject) => fdatasync(fd, (error) => (error ? reject(error) : resolve())));

/** For `syncDirectory`. Windows has no call for that, and so gets no descriptor. */
export const openDirectory = (directory: string): number | undefined =>
  process.platform === 'win32' ? undefined : openSync(directory, 'r');

/** Makes the names in a directory durable. */
export const syncDirectory = (fd: number | undefined): Promise<void> =>
  new Promise((resolve, reject) =>
    fd === undefined ? resolve() : fsync(fd, (error) => (error ? reject(error) : resolve())),
  );

export function closeIfOpen(fd: number | undefined): void {
  if (fd !== undefined) closeSync(fd);
}

/** For a file that has lost its name. Closing it frees its blocks, which takes long, and can lose nothing. */
export const closeLater = (fd: number | undefined): Promise<void> =>
  new Promise((resolve) => (fd === undefined ? resolve() : close(fd, () => resolve())));

export async function makeDirectory(directory: string, retry: Retry): Promise<void> {
  const first = mkdirSync(directory, { recursive: true, mode: 0o700 });
  if (first === undefined) return;
  for (let made = directory; made.length >= first.length; made = dirname(made)) {
    const fd = await retry(() => openDirectory(dirname(made)));
    await syncDirectory(fd).finally(() => closeIfOpen(fd));
  }
}
