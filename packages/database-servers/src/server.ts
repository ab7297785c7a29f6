import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { chmodSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

export const PASSWORD = 'hunter2-s3cret';

/** Debian keeps PostgreSQL's programs off PATH. */
const DEBIAN = '/usr/lib/postgresql';
if (existsSync(DEBIAN)) for (const version of readdirSync(DEBIAN)) process.env.PATH += `:${DEBIAN}/${version}/bin`;
process.env.PATH += ':/usr/sbin';

/** PostgreSQL and PgBouncer will not run as root. */
const NOBODY = process.getuid?.() === 0 ? { uid: 65_534, gid: 65_534 } : {};

export interface Server {
  readonly folder: string;
  /** Starts it again on its own data, unless it is running. */
  up(): Promise<void>;
  /** A crash. */
  down(): Promise<void>;
  /** Ends it, and deletes its data. */
  stop(): Promise<void>;
}

export const runAsServer = (program: string, args: string[]) =>
  promisify(execFile)(program, args, { ...NOBODY, cwd: '/', env: { ...process.env, PGPASSWORD: PASSWORD } });

export async function freePort(host = '127.0.0.1'): Promise<number> {
  // Below the range that outgoing connections take theirs from, so that it is still free after a restart.
  const port = 10_000 + Math.floor(Math.random() * 10_000);
  const server = createServer();
  const isFree = await new Promise((resolve, reject) =>
    server
      .once('error', (error: NodeJS.ErrnoException) => (error.code === 'EADDRINUSE' ? resolve(false) : reject(error)))
      .listen(port, host, () => server.close(() => resolve(true))),
  );
  return isFree ? port : freePort(host);
}

export function newFolder(parent = tmpdir()): string {
  const folder = mkdtempSync(join(parent, 'xstate-elect-database-'));
  chmodSync(folder, 0o777);
  return folder;
}

export async function startServer(
  folder: string,
  program: string,
  args: string[],
  ready: RegExp,
  crash: NodeJS.Signals,
): Promise<Server> {
  let child: ChildProcess | undefined;
  let exited: Promise<unknown>;
  const kill = () => child?.kill(crash);
  const server = {
    folder,
    async up() {
      if (child) return;
      let log = '';
      const note = (text: unknown) => (log = (log + text).slice(-4000));
      const started = spawn(program, args, { ...NOBODY, cwd: folder, env: { ...process.env, LC_ALL: 'C' } });
      child = started.on('error', note);
      exited = new Promise((resolve) => started.on('exit', resolve));
      process.prependOnceListener('exit', kill);
      for (const stream of [started.stdout, started.stderr]) stream.on('data', note);
      while (!ready.test(log)) {
        await sleep(10);
        if (started.exitCode !== null) throw new Error(`${program} did not start:\n${log}`);
      }
    },
    async down() {
      process.off('exit', kill);
      kill();
      await exited;
      child = undefined;
    },
    async stop() {
      await server.down();
      rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    },
  };
  await server.up();
  return server;
}
