import { execFile } from 'node:child_process';
import { appendFileSync, existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { freePort, newFolder, PASSWORD, runAsServer, startServer } from './server';

export { PASSWORD, runAsServer, type Server } from './server';

export interface Place {
  /** Where its folder is made. Every user must be able to reach it. The temporary folder by default. */
  readonly parent?: string;
  /** The address that it listens on. Loopback by default. */
  readonly host?: string;
}

const LOOPBACK = '127.0.0.1';

/** With `primary`, a standby that has a copy of that server as it is now, and hears no more of it. */
export async function startPostgres({ primary, parent, host = LOOPBACK }: Place & { primary?: { url: string } } = {}) {
  const [folder, port] = [newFolder(parent), await freePort(host)];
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
  if (host !== LOOPBACK) appendFileSync(join(data, 'pg_hba.conf'), 'host all all samenet scram-sha-256\n');
  const args = ['-D', data, '-p', `${port}`, '-h', host, '-k', '', '-c', 'shared_buffers=32MB'];
  // SIGQUIT ends all of its processes at once, with no checkpoint.
  const server = await startServer(folder, 'postgres', args, /ready to accept (read-only )?connections/, 'SIGQUIT');
  return Object.assign(server, { port, data, url: `postgres://app:${PASSWORD}@${host}:${port}/postgres` });
}

/** In transaction mode, in front of that server. */
export async function startPgBouncer(postgres: { port: number }) {
  const [folder, port] = [newFolder(), await freePort()];
  writeFileSync(join(folder, 'users'), `"app" "${PASSWORD}"\n`);
  const settings = `[databases]\npostgres = host=127.0.0.1 port=${postgres.port}\n[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = ${port}\nunix_socket_dir =\nauth_type = scram-sha-256\nauth_file = users\npool_mode = transaction\ndefault_pool_size = 3\nserver_login_retry = 0.2\n`;
  writeFileSync(join(folder, 'pgbouncer.ini'), settings);
  const server = await startServer(folder, 'pgbouncer', ['pgbouncer.ini'], /process up/, 'SIGKILL');
  return Object.assign(server, { port, url: `postgres://app:${PASSWORD}@127.0.0.1:${port}/postgres` });
}

/** It syncs every write, unless `settings` say otherwise. */
export async function startRedis({ settings = [], parent, host = LOOPBACK }: Place & { settings?: string[] } = {}) {
  const [folder, port] = [newFolder(parent), await freePort(host)];
  const args = [
    '--port',
    `${port}`,
    '--bind',
    host,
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
  return Object.assign(server, { port, url: `redis://:${PASSWORD}@${host}:${port}` });
}

/** Node 20 has no SQLite of its own, and installing runs no scripts, so better-sqlite3 is compiled on first use. */
export async function startSqlite({ parent }: Place = {}) {
  const library = join(import.meta.dirname, '../../../node_modules/better-sqlite3');
  if (!process.getBuiltinModule('node:sqlite') && !existsSync(join(library, 'build/Release/better_sqlite3.node'))) {
    const env = { ...process.env, CFLAGS: '-O0', CXXFLAGS: '-O0', npm_config_nodedir: join(process.execPath, '../..') };
    await promisify(execFile)('npm', ['exec', '--offline', '-c', 'node-gyp rebuild --release'], { cwd: library, env });
  }
  const folder = newFolder(parent);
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

export const DATABASES = { postgres: startPostgres, redis: startRedis, sqlite: startSqlite };
export type DatabaseKind = keyof typeof DATABASES;
