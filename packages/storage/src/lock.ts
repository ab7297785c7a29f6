import { createHash, randomBytes, randomInt } from 'node:crypto';
import { once } from 'node:events';
import { closeSync, existsSync, openSync, readdirSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { connect, createServer, type Server } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

/**
 * The lock is a listening socket in the directory. The kernel answers for it while its process exists, even a stopped
 * one, and never afterwards, so no process id or clock is involved.
 */
export interface Lock {
  /** False once someone has removed the lock from under its holder. */
  isHeld(): boolean;
  release(): void;
}

const LOCK_NAME = /^lock-[0-9a-f]{12}$/;
/** A socket's whole path must fit in 104 bytes. */
const LONGEST_DIRECTORY = 80;
/** Two that start together see each other and both step back, so each tries again after a random pause. */
const ATTEMPTS = 6;

const inUse = (): Error => new Error('it is in use by another replica');
const randomName = (): string => randomBytes(6).toString('hex');

function listen(path: string): Server {
  const server = createServer((socket) => socket.destroy());
  // A failed accept does not end the lock.
  server.on('error', () => {});
  return server.listen({ path, exclusive: true }).unref();
}

function isListening(path: string): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(path, () => {
      socket.destroy();
      resolve(true);
    });
    socket.on('error', ({ code }: NodeJS.ErrnoException) => resolve(code !== 'ECONNREFUSED' && code !== 'ENOENT'));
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

/** Each listens before it looks for others, so of any two at least one sees the other. */
async function trySocket(directory: string, signal: AbortSignal): Promise<Lock | undefined> {
  const name = `lock-${randomName()}`;
  const short = shortPathTo(directory);
  const server = listen(join(short.path, name));
  const lock = lockOn(server, signal, () => existsSync(join(directory, name)), short.dispose);
  try {
    await once(server, 'listening', { signal });
    const others = readdirSync(directory).filter((other) => other !== name && LOCK_NAME.test(other));
    const alive = await Promise.all(others.map((other) => isListening(join(short.path, other))));
    signal.throwIfAborted();
    // A holder that looked between this one's bind and its listen took it for dead, and removed it.
    if (!alive.includes(true) && lock.isHeld()) {
      for (const other of others) rmSync(join(directory, other), { force: true });
      return lock;
    }
  } catch (error) {
    lock.release();
    throw error;
  }
  lock.release();
  return undefined;
}

/** Windows has no sockets in directories, but lets only one process own a named pipe. */
async function tryPipe(directory: string, signal: AbortSignal): Promise<Lock | undefined> {
  const name = createHash('sha256').update(realpathSync.native(directory)).digest('hex');
  const server = listen(`\\\\.\\pipe\\xstate-elect-${name}`);
  const lock = lockOn(server, signal, () => true);
  try {
    await once(server, 'listening', { signal });
    return lock;
  } catch (error) {
    lock.release();
    if ((error as NodeJS.ErrnoException).code === 'EADDRINUSE') return undefined;
    throw error;
  }
}

function lockOn(server: Server, signal: AbortSignal, isHeld: () => boolean, dispose?: () => void): Lock {
  let released = false;
  const release = (): void => {
    if (released) return;
    released = true;
    signal.removeEventListener('abort', release);
    // This closes and unlinks the socket before it returns.
    server.close();
    dispose?.();
  };
  signal.addEventListener('abort', release);
  return { isHeld, release };
}

/** Holds the directory until `signal` aborts. */
export async function lockDirectory(directory: string, signal: AbortSignal): Promise<Lock> {
  for (let attempt = 1; ; attempt++) {
    signal.throwIfAborted();
    const lock = await (process.platform === 'win32' ? tryPipe : trySocket)(directory, signal);
    if (lock) return lock;
    if (attempt === ATTEMPTS) throw inUse();
    await sleep(randomInt(1, 20 * attempt), undefined, { signal });
  }
}
