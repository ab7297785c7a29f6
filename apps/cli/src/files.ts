import { closeSync, openSync, readSync } from 'node:fs';
import { check, InvalidInputError, quote } from '@xstate-elect/communicate';
import type { ClusterOptions } from './cluster-options';

/** Windows PowerShell's `>` writes UTF-16, with a byte order mark. */
const ENCODINGS: Record<string, string> = { fffe: 'utf-16le', feff: 'utf-16be' };

export const decode = (bytes: Buffer): string => new TextDecoder(ENCODINGS[bytes.toString('hex', 0, 2)]).decode(bytes);

/** In bytes. It leaves room for a bundle of every public certificate authority. */
const FILE_LIMIT = 2 ** 20;

/** Reads one byte past the limit and no further, since a device or a pipe may never end. */
function readStart(path: string): Buffer {
  const buffer = Buffer.alloc(FILE_LIMIT + 1);
  const file = openSync(path, 'r');
  let length = 0;
  for (let read = 1; read > 0; length += read) read = readSync(file, buffer.subarray(length));
  closeSync(file);
  return buffer.subarray(0, length);
}

export function readFile(what: string, path: string): string {
  let bytes: Buffer;
  try {
    bytes = readStart(path);
  } catch (error) {
    throw new InvalidInputError(`cannot read the ${what} ${quote(path)}: ${(error as NodeJS.ErrnoException).code}`);
  }
  check(bytes.length <= FILE_LIMIT, `the ${what} ${quote(path)} is larger than the limit of 1 MiB`);
  return decode(bytes);
}

export function readSecret({ secretFile }: ClusterOptions): string | undefined {
  const given = secretFile === undefined ? process.env.XSTATE_ELECT_SECRET : readFile('secret file', secretFile);
  if (given === undefined) return undefined;
  const source = secretFile === undefined ? 'XSTATE_ELECT_SECRET' : `the secret file ${quote(secretFile)}`;
  // Editors add a final newline, and `$(cat file)` drops it again.
  const secret = given.trim();
  check(secret !== '', `${source} is empty`);
  // Every byte that cannot be decoded becomes U+FFFD, so different secrets would pass for each other.
  check(!/[\0\ufffd]/.test(secret), `${source} is not UTF-8 text: make one with openssl rand -hex 32`);
  return secret;
}
