import { type ChildProcess, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { closeSync, openSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import type { ReplicaChange } from '@xstate-elect/processor';
import type { Server } from '../../../../packages/database-servers/src/index';
import { DATABASE, hostsOf, NATS, now, OPERATOR, type Plan, REPLICAS, type Standing, type Start } from './plan';
import type { Recorder } from './recorder';

/** The processes, one to a host. */
export class Processes {
  readonly hosts: readonly string[];
  /** The id of each replica whose present process is ready, and has not been asked to stop. */
  readonly ready = new Map<string, string>();
  /** The operator's latest word. */
  standing: Standing = { at: 0, epoch: 0, voters: [], isWhole: false };
  /** The processes that ended without being killed. */
  readonly failures: string[] = [];
  readonly #plan: Plan;
  readonly #recorder: Recorder;
  readonly #database: (Server & { url: string }) | undefined;
  readonly #running = new Map<string, { child: ChildProcess; closed: Promise<void> }>();
  readonly #stopping = new Set<string>();
  readonly #killed = new WeakSet<ChildProcess>();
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
    const { folder } = this.#plan;
    const id = `${host}.${++this.#starts}`;
    const start: Start = { ...this.#plan, host, id, began: this.#began, databaseUrl: this.#database?.url };
    const program = REPLICAS.includes(host) ? 'replica' : host === OPERATOR ? 'operator' : 'participant';
    const command =
      host === NATS ? ['nats-server'] : [process.execPath, join(folder, `${program}.cjs`), JSON.stringify(start)];
    const log = openSync(join(folder, `${host}.log`), 'a');
    const child = spawn('ip', ['netns', 'exec', host, ...command], { env: this.#env, stdio: ['pipe', 'pipe', log] });
    closeSync(log);
    // An order may be sent to a process that has just been killed.
    child.stdin?.on('error', () => undefined);
    createInterface(child.stdout as Readable).on('line', (line) => {
      if (program === 'participant') this.#recorder.add(host, JSON.parse(line));
      else if (program === 'operator') this.standing = JSON.parse(line);
      else if (!this.#stopping.has(host)) this.ready.set(host, JSON.parse(line).id);
    });
    const closed = new Promise<void>((resolve) => {
      child.on('close', (code, signal) => {
        const hasStopped = this.#stopping.delete(host) && code === 0;
        if (signal !== 'SIGKILL' && !hasStopped) this.failures.push(`${host} ended by itself with ${code ?? signal}`);
        this.#running.delete(host);
        this.ready.delete(host);
        this.#recorder.crash(id);
        if (hasStopped && !this.#killed.has(child)) void this.start(host);
        resolve();
      });
    });
    this.#running.set(host, { child, closed });
  }

  /** The hosts of the list that the operator last saw, as far as they are ready. */
  votingHosts(): string[] {
    return [...this.ready].flatMap(([host, id]) => (this.standing.voters.includes(id) ? host : [])).sort();
  }

  order(change: ReplicaChange): void {
    this.#running.get(OPERATOR)?.child.stdin?.write(`${JSON.stringify(change)}\n`);
  }

  /** Asks a ready replica to stop. It is started again once it has. */
  stop(host: string): void {
    if (!this.ready.delete(host)) return;
    this.#stopping.add(host);
    this.#running.get(host)?.child.kill('SIGTERM');
  }

  pause(host: string): void {
    this.#running.get(host)?.child.kill('SIGSTOP');
  }

  async kill(host: string): Promise<void> {
    if (host === DATABASE) return this.#database?.down();
    const { child, closed } = this.#running.get(host) ?? {};
    if (child) this.#killed.add(child);
    child?.kill('SIGKILL');
    await closed;
  }

  async wipe(replica: string): Promise<void> {
    await this.kill(replica);
    rmSync(join(this.#plan.folder, replica), { recursive: true, force: true });
  }
}
