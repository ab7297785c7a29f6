import { createHash, randomBytes, randomInt } from 'node:crypto';
import { once } from 'node:events';
import { closeSync, existsSync, openSync, readdirSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isShortage } from './retry';

/**
 * The lock is a listening socket in the directory. The kernel answers for it while its process exists, even a stopped
 * one, and never afterwards, so no process id or clock is involved.
 */
export interface Lock {
  /** False once someone has removed the lock from under its holder. */
  isHeld(): boolean;
  /** Removes the sockets that dead holders left. */
  removeStale(): void;
}

const LOCK_NAME = /^lock-[0-9a-f]{12}$/;
/** A socket's whole path must fit in 104 bytes. */
const LONGEST_DIRECTORY = 80;
/** Two processes that start together may both see the other and give up, so each retries after a random pause. */
const ATTEMPTS = 6;

const randomName = (): string => randomBytes(6).toString('hex');

/** Listens until `signal` aborts or the returned function is called. Both free the socket synchronously. */
async function listen(path: string, signal: AbortSignal, dispose?: () => void): Promise<() => void> {
  const server = createServer((socket) => socket.destroy());
  let released = false;
  const release = (): void => {
    if (released) return;
    released = true;
    signal.removeEventListener('abort', release);
    server.close();
    dispose?.();
  };
  signal.addEventListener('abort', release);
  // A failed accept does not end the lock.
  server.on('error', () => {});
  server.listen({ path, exclusive: true }).unref();
  try {
    await once(server, 'listening', { signal });
    return release;
  } catch (error) {
    release();
    throw error;
  }
}

function isListening(path: string): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const socket = connect(path, () => {
      socket.destroy();
      resolve(true);
    });
    socket.on('error', (error: NodeJS.ErrnoException) => {
      if (isShortage(error)) reject(error);
      else resolve(error.code !== 'ECONNREFUSED' && error.code !== 'ENOENT');
    });
  });
}

function shortPathTo(directory: string): { path: string; dispose(): void } {
  if (Buffer.byteLength(directory) <= LONGEST_DIRECTORY) return { path: directory, dispose: () => {} };
  if (existsSync('/proc/self/fd')) {
    const fd = openSync(directory, 'r');
    return { path: `/proc/self/fd/${fd}`, dispose: () => closeSync(fd) };
  }
  const path = join(tmpdir(), `elect-${randomName()}`);
  symlinkSync(directory, path);
  return { path, dispose: () => rmSync(path, { force: true }) };
}

/** FAT, SMB and some folders that are shared with a virtual machine hold no sockets, and each says so in its own way. */
function explainListenError(cause: NodeJS.ErrnoException): never {
  if (!/^(EPERM|ENOTSUP|EOPNOTSUPP|ENOSYS|EINVAL)$/.test(cause.code ?? '')) throw cause;
  throw new Error(`its file system cannot hold a Unix socket, which the lock needs (${cause.code})`, { cause });
}

/** Each listens before it looks for others, so of any two at least one sees the other. */
async function trySocket(directory: string, signal: AbortSignal): Promise<Lock | undefined> {
  const name = `lock-${randomName()}`;
  const short = shortPathTo(directory);
  const release = await listen(join(short.path, name), signal, short.dispose).catch(explainListenError);
  const isHeld = (): boolean => existsSync(join(directory, name));
  let lock: Lock | undefined;
  try {
    const others = readdirSync(directory).filter((other) => other !== name && LOCK_NAME.test(other));
    const alive = await Promise.all(others.map((other) => isListening(join(short.path, other))));
    const removeStale = (): void => {
      for (const other of others) rmSync(join(directory, other), { force: true });
    };
    // A holder that looked between this one's bind and its listen took it for dead, and may have removed it.
    if (!alive.includes(true) && isHeld()) lock = { isHeld, removeStale };
    return lock;
  } finally {
    if (!lock) release();
  }
}

/** Windows has no sockets in directories, but lets only one process own a named pipe. */
async function tryPipe(directory: string, signal: AbortSignal): Promise<Lock | undefined> {
  const name = createHash('sha256').update(realpathSync.native(directory)).digest('hex');
  try {
    await listen(`\\\\.\\pipe\\xstate-elect-${name}`, signal);
    return { isHeld: () => true, removeStale: () => {} };
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EADDRINUSE') return undefined;
    throw error;
  }
}

/** Holds the directory until `signal` aborts. */
export async function lockDirectory(directory: string, signal: AbortSignal): Promise<Lock> {
  for (let attempt = 1; ; attempt++) {
    signal.throwIfAborted();
    const lock = await (process.platform === 'win32' ? tryPipe : trySocket)(directory, signal);
    if (lock) return lock;
    if (attempt === ATTEMPTS) throw new Error('it is in use by another replica');
    await sleep(randomInt(1, 20 * attempt), undefined, { signal });
  }
}
