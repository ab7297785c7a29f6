import { type ChildProcess, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { closeSync, openSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import type { Server } from '../../../../packages/database-servers/src/index';
import { ADDRESSES, DATABASE, FORGET_AFTER, hostsOf, now, type Plan, REPLICAS } from './plan';
import type { Recorder } from './recorder';

/** The processes, one to a host. */
export class Processes {
  readonly hosts: readonly string[];
  /** The replicas whose present process votes. */
  readonly voting = new Set<string>();
  /** The replicas that have no state on their disks. */
  readonly empty = new Set(REPLICAS);
  /** The processes that ended without being killed. */
  readonly failures: string[] = [];
  readonly #plan: Plan;
  readonly #recorder: Recorder;
  readonly #database: (Server & { url: string }) | undefined;
  readonly #running = new Map<string, { child: ChildProcess; closed: Promise<void> }>();
  readonly #env = { ...process.env, XSTATE_ELECT_SECRET: randomUUID() };
  readonly #began = now();
  #starts = 0;

  constructor(plan: Plan, recorder: Recorder, database?: Server & { url: string }) {
    this.hosts = hostsOf(plan);
    this.#database = database;
    this.#plan = plan;
    this.#recorder = recorder;
  }

  /** Starts the host's process, or lets it go on if it is paused. */
  async start(host: string): Promise<void> {
    if (host === DATABASE) return this.#database?.up();
    if (this.#running.get(host)?.child.kill('SIGCONT')) return;
    const { folder, cli, participant } = this.#plan;
    const id = `${host}.${++this.#starts}`;
    const cluster = Object.entries(ADDRESSES).map((entry) => entry.join('='));
    const isReplica = REPLICAS.includes(host);
    const args = isReplica
      ? [
          cli,
          'serve',
          '--id',
          host,
          '--cluster',
          cluster.join(),
          '--data',
          join(folder, host),
          '--forget-after',
          `${FORGET_AFTER}ms`,
        ]
      : [participant, id, String(this.#began), this.#database?.url ?? ''];
    const log = openSync(join(folder, `${host}.log`), 'a');
    const child = spawn('ip', ['netns', 'exec', host, process.execPath, ...args], {
      env: this.#env,
      stdio: ['ignore', 'pipe', log],
    });
    closeSync(log);
    createInterface(child.stdout as Readable).on('line', (line) => {
      if (!isReplica) return this.#recorder.add(host, JSON.parse(line));
      this.voting.add(host);
      this.empty.delete(host);
    });
    const closed = new Promise<void>((resolve) => {
      child.on('close', (code, signal) => {
        if (signal !== 'SIGKILL') this.failures.push(`${host} ended by itself with ${code ?? signal}`);
        this.#running.delete(host);
        this.voting.delete(host);
        this.#recorder.crash(id);
        resolve();
      });
    });
    this.#running.set(host, { child, closed });
  }

  pause(host: string): void {
    this.#running.get(host)?.child.kill('SIGSTOP');
  }

  async kill(host: string): Promise<void> {
    if (host === DATABASE) return this.#database?.down();
    const { child, closed } = this.#running.get(host) ?? {};
    child?.kill('SIGKILL');
    await closed;
  }

  async wipe(replica: string): Promise<void> {
    await this.kill(replica);
    rmSync(join(this.#plan.folder, replica), { recursive: true, force: true });
    this.empty.add(replica);
  }
}
