import { type ChildProcess, fork, spawn } from 'node:child_process';
import { chmodSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { build } from 'esbuild';
import { DATABASES, type DatabaseKind, type Server } from '../../../../packages/database-servers/src/index';
import type { common, Methods } from './rpc';

export const ROOT = join(import.meta.dirname, '../../../..');

const PROGRAMS = ['client', 'replica', 'floor', 'proxy', 'log', 'copy', 'restate-service'] as const;
/** A call into a child process fails after this long. */
const CALL_TIMEOUT = 300_000;

export interface Running {
  kill(): Promise<void>;
}

type Promised<M extends Methods> = {
  [Name in keyof M]: (...args: Parameters<M[Name]>) => Promise<Awaited<ReturnType<M[Name]>>>;
};
export type Remote<M extends Methods> = Promised<M & typeof common> & Running;

/** Starts the processes of a run, and sees that neither they nor their files outlive it. */
export class Testbed {
  readonly #folder: string;
  readonly #folders: string[];
  readonly #profiles: string | undefined;
  readonly #children = new Map<ChildProcess, () => Promise<void>>();
  readonly #databases: Server[] = [];

  constructor(disk: string, profiles: string | undefined) {
    this.#folder = mkdtempSync(join(disk, 'elect-bench-'));
    this.#folders = [this.#folder];
    this.#profiles = profiles;
    process.on('exit', () => {
      for (const child of this.#children.keys()) child.kill('SIGKILL');
      for (const folder of this.#folders) rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    });
    for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130));
  }

  /** Ours runs bundled, as it is published. The peers' clients run as they are installed. */
  async bundle(): Promise<void> {
    await build({
      entryPoints: PROGRAMS.map((name) => join(ROOT, `apps/bench/src/programs/${name}.ts`)),
      outdir: this.#folder,
      outExtension: { '.js': '.cjs' },
      tsconfig: join(ROOT, 'tsconfig.json'),
      bundle: true,
      platform: 'node',
      target: 'node20',
      external: ['etcd3', 'ioredis', '@sesamecare-oss/redlock'],
    });
    // The adapter imports it, and an import does not look in NODE_PATH.
    mkdirSync(join(this.#folder, 'node_modules'));
    symlinkSync(join(ROOT, 'node_modules/better-sqlite3'), join(this.#folder, 'node_modules/better-sqlite3'));
  }

  /** Starts a database, and returns its URL. */
  async database(kind: DatabaseKind): Promise<string> {
    // Its server may run as another user.
    chmodSync(this.#folder, 0o755);
    const server = await DATABASES[kind]({ parent: this.#folder });
    this.#databases.push(server);
    return server.url;
  }

  /** A new folder on the disk that every server of the run syncs to, or else under `elsewhere`. */
  directory(elsewhere?: string): string {
    const folder = mkdtempSync(join(elsewhere ?? this.#folder, 'elect-bench-'));
    this.#folders.push(folder);
    return folder;
  }

  spawn(program: string, args: string[], env: NodeJS.ProcessEnv = {}): Running {
    return { kill: this.#track(spawn(program, args, { stdio: 'ignore', env: { ...process.env, ...env } })) };
  }

  fork<M extends Methods>(
    name: (typeof PROGRAMS)[number],
    label: string = name,
    execPath = process.execPath,
  ): Remote<M> {
    const profile = `${label.replaceAll(/\W+/g, '-')}-${this.#children.size}.cpuprofile`;
    const profiling = this.#profiles
      ? ['--cpu-prof', `--cpu-prof-dir=${this.#profiles}`, `--cpu-prof-name=${profile}`]
      : [];
    const child = fork(join(this.#folder, `${name}.cjs`), {
      execPath,
      execArgv: ['--expose-gc', ...profiling],
      env: { ...process.env, NODE_PATH: join(ROOT, 'apps/bench/node_modules') },
      stdio: ['ignore', 2, 2, 'ipc'],
    });
    const kill = this.#track(child);
    const open = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
    let serial = 0;
    child.on('message', ({ id, result, error }: { id: number; result?: unknown; error?: string }) => {
      if (error) open.get(id)?.reject(new Error(`${label}: ${error}`));
      else open.get(id)?.resolve(result);
    });
    child.on('exit', () => {
      for (const { reject } of open.values()) reject(new Error(`${label} has exited`));
    });
    const call = (method: string, args: unknown[]): Promise<unknown> => {
      const id = ++serial;
      const timer = setTimeout(() => open.get(id)?.reject(new Error(`${label}: ${method} did not end`)), CALL_TIMEOUT);
      return new Promise((resolve, reject) => {
        open.set(id, { resolve, reject });
        child.send({ id, name: method, args }, (error) => error && reject(error));
      }).finally(() => {
        clearTimeout(timer);
        open.delete(id);
      });
    };
    const get = (_: object, method: string): unknown =>
      method === 'kill' ? kill : method === 'then' ? undefined : (...args: unknown[]) => call(method, args);
    return new Proxy({}, { get }) as Remote<M>;
  }

  /** Ends every process. A profiled one is asked to exit, so that it writes its profile. */
  async clear(): Promise<void> {
    const end = ([child, kill]: [ChildProcess, () => Promise<void>]): Promise<unknown> =>
      this.#profiles && child.connected ? new Promise((done) => child.once('exit', done).disconnect()) : kill();
    await Promise.all([...this.#children].map(end));
    await Promise.all(this.#databases.splice(0).map((server) => server.stop()));
  }

  #track(child: ChildProcess): () => Promise<void> {
    const ended = new Promise<void>((resolve) => child.once('exit', () => resolve()));
    ended.then(() => this.#children.delete(child));
    const kill = (): Promise<void> => {
      child.kill('SIGKILL');
      return ended;
    };
    this.#children.set(child, kill);
    return kill;
  }
}

export async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer());
  await Promise.all(servers.map((server) => new Promise<void>((done) => server.listen(0, '127.0.0.1', done))));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => new Promise((done) => server.close(done))));
  return ports;
}

/** Tries until `attempt` gives something. */
export async function until<T>(what: string, attempt: () => Promise<T | undefined | false>): Promise<T> {
  for (const deadline = performance.now() + 60_000; performance.now() < deadline; await sleep(20)) {
    const result = await attempt().catch(() => undefined);
    if (result !== undefined && result !== false) return result;
  }
  throw new Error(`gave up waiting for ${what}`);
}
