import { execFile, spawn } from 'node:child_process';
import { chmodSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

// Real database servers on loopback, for tests, chaos and the benchmark. Each has a folder of its own.

export const PASSWORD = 'hunter2-s3cret';

/** Debian keeps PostgreSQL's programs off PATH. */
const DEBIAN = '/usr/lib/postgresql';
if (existsSync(DEBIAN))
  process.env.PATH += readdirSync(DEBIAN)
    .map((version) => `:${DEBIAN}/${version}/bin`)
    .join('');
process.env.PATH += ':/usr/sbin';

/** PostgreSQL and PgBouncer will not run as root. */
const NOBODY = process.getuid?.() === 0 ? { uid: 65_534, gid: 65_534 } : {};

export const runAsServer = (program: string, args: string[]) =>
  promisify(execFile)(program, args, { ...NOBODY, cwd: tmpdir(), env: { ...process.env, PGPASSWORD: PASSWORD } });

async function freePort(): Promise<number> {
  // Below the range that outgoing connections take theirs from, so that it is still free after a restart.
  const port = 10_000 + Math.floor(Math.random() * 10_000);
  const server = createServer();
  const isFree = await new Promise((resolve) =>
    server.once('error', () => resolve(false)).listen(port, '127.0.0.1', () => server.close(() => resolve(true))),
  );
  return isFree ? port : freePort();
}

function newFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'xstate-elect-database-'));
  chmodSync(folder, 0o777);
  return folder;
}

async function startServer(folder: string, program: string, args: string[], ready: RegExp, crash: NodeJS.Signals) {
  let child: ReturnType<typeof spawn>;
  let exited: Promise<unknown>;
  const kill = () => child.kill(crash);
  const server = {
    folder,
    async up() {
      let log = '';
      child = spawn(program, args, { ...NOBODY, cwd: folder, env: { ...process.env, LC_ALL: 'C' } });
      exited = new Promise((resolve) => child.on('exit', resolve));
      process.once('exit', kill);
      const note = (text) => (log = (log + text).slice(-4000));
      for (const stream of [child.stdout, child.stderr]) stream.on('data', note);
      while (!ready.test(log)) {
        if (child.exitCode !== null) throw new Error(`${program} did not start:\n${log}`);
        await sleep(10);
      }
    },
    /** A crash. */
    async down() {
      process.off('exit', kill);
      kill();
      await exited;
    },
    async stop() {
      await server.down();
      rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    },
  };
  await server.up();
  return server;
}

/** With `primary`, a standby that has a copy of that server as it is now, and hears no more of it. */
export async function startPostgres({ primary = undefined } = {}) {
  const [folder, port] = [newFolder(), await freePort()];
  const data = join(folder, 'data');
  writeFileSync(join(folder, 'password'), PASSWORD);
  if (primary) {
    await runAsServer('pg_basebackup', ['-d', primary.url, '-D', data, '-c', 'fast', '--no-sync']);
    writeFileSync(join(data, 'standby.signal'), '');
  } else {
    await runAsServer('initdb', [
      '-D',
      data,
      '-U',
      'app',
      '-A',
      'scram-sha-256',
      '--pwfile',
      join(folder, 'password'),
      '--no-sync',
      '--no-locale',
      '-E',
      'UTF8',
    ]);
  }
  const args = ['-D', data, '-p', `${port}`, '-h', '127.0.0.1', '-k', '', '-c', 'shared_buffers=32MB'];
  // SIGQUIT ends all of its processes at once, with no checkpoint.
  const server = await startServer(folder, 'postgres', args, /ready to accept (read-only )?connections/, 'SIGQUIT');
  return Object.assign(server, { port, data, url: `postgres://app:${PASSWORD}@127.0.0.1:${port}/postgres` });
}

/** In transaction mode, in front of that server. */
export async function startPgBouncer(postgres) {
  const [folder, port] = [newFolder(), await freePort()];
  writeFileSync(join(folder, 'users'), `"app" "${PASSWORD}"\n`);
  const settings = `[databases]\npostgres = host=127.0.0.1 port=${postgres.port}\n[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = ${port}\nunix_socket_dir =\nauth_type = scram-sha-256\nauth_file = users\npool_mode = transaction\ndefault_pool_size = 3\nserver_login_retry = 0.2\n`;
  writeFileSync(join(folder, 'pgbouncer.ini'), settings);
  const server = await startServer(folder, 'pgbouncer', ['pgbouncer.ini'], /process up/, 'SIGKILL');
  return Object.assign(server, { port, url: `postgres://app:${PASSWORD}@127.0.0.1:${port}/postgres` });
}

/** It syncs every write, unless `settings` say otherwise. */
export async function startRedis(...settings: string[]) {
  const [folder, port] = [newFolder(), await freePort()];
  const args = [
    '--port',
    `${port}`,
    '--bind',
    '127.0.0.1',
    '--requirepass',
    PASSWORD,
    '--save',
    '',
    '--appendonly',
    'yes',
    '--appendfsync',
    'always',
    ...settings,
  ];
  const server = await startServer(folder, 'redis-server', args, /Ready to accept connections/, 'SIGKILL');
  return Object.assign(server, { port, url: `redis://:${PASSWORD}@127.0.0.1:${port}` });
}

/** Node 20 has no SQLite of its own, and installing runs no scripts, so better-sqlite3 is compiled on first use. */
export async function startSqlite() {
  const library = join(import.meta.dirname, '../../node_modules/better-sqlite3');
  if (!process.getBuiltinModule('node:sqlite') && !existsSync(join(library, 'build/Release/better_sqlite3.node'))) {
    const env = { ...process.env, CFLAGS: '-O0', CXXFLAGS: '-O0', npm_config_nodedir: join(process.execPath, '../..') };
    await promisify(execFile)('npm', ['exec', '--offline', '-c', 'node-gyp rebuild --release'], { cwd: library, env });
  }
  const folder = newFolder();
  const path = join(folder, 'new', 'locks.db');
  const nothing = async () => undefined;
  return {
    folder,
    path,
    url: `sqlite:${path}`,
    up: nothing,
    down: nothing,
    stop: async () => rmSync(folder, { recursive: true, force: true }),
  };
}
