import { type ChildProcess, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { openSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { addHost, removeHost } from '../network';
import { now } from '../plan';
import type { Order, Report } from './app';

/** A process in a network namespace, at an address that no other has had. */
export interface Pod {
  readonly host: string;
  readonly ip: string;
  readonly child: ChildProcess;
  readonly said: Report;
  hasEnded: boolean;
}

/** Longer than it takes to replace a silent voter, and than a graceful stop may take. */
const PATIENCE = 45_000;

/** Starts and stops pods, as Kubernetes would. */
export class Platform {
  /** Those that the service's name stands for: from their start to their end, ready or not. */
  readonly copies = new Set<Pod>();
  readonly violations: string[] = [];
  readonly #folder: string;
  readonly #log: number;
  readonly #env = { ...process.env, XSTATE_ELECT_SECRET: randomUUID() };
  readonly #stopping = new Set<Pod>();
  readonly #loaded: Pod[] = [];
  #made = 0;

  constructor(folder: string) {
    this.#folder = folder;
    this.#log = openSync(join(folder, 'events.log'), 'a');
  }

  /** Throws at the first violation, or if it never comes to hold. */
  async until(what: string, holds: () => unknown): Promise<void> {
    const deadline = now() + PATIENCE;
    while (this.violations.length === 0 && !holds()) {
      if (now() > deadline) this.violations.push(`waited ${PATIENCE / 1000} s in vain until ${what}`);
      await sleep(5);
    }
    if (this.violations.length > 0) throw new Error(this.violations.slice(0, 20).join('\n'));
  }

  /** Has that many copies load their code, for `start`. */
  preload(count: number): void {
    while (this.#loaded.length < count) this.#loaded.push(this.#create('copy'));
  }

  /** Starts that many copies in the same instant. */
  async start(count: number): Promise<Pod[]> {
    this.preload(count);
    const pods = this.#loaded.splice(0, count);
    await this.until('the copies have loaded', () => pods.every(({ said }) => said.isLoaded));
    for (const pod of pods) this.copies.add(pod);
    for (const pod of pods) this.order(pod, { type: 'start' });
    return pods;
  }

  startGuest(): Pod {
    const guest = this.#create('guest');
    this.order(guest, { type: 'start' });
    return guest;
  }

  order({ child }: Pod, order: Order): void {
    child.stdin?.write(`${JSON.stringify(order)}\n`);
  }

  stop(pods: readonly Pod[]): void {
    for (const pod of pods) {
      this.#stopping.add(pod);
      pod.child.kill('SIGTERM');
    }
  }

  /** Their network goes first, so that no peer hears a connection close. */
  kill(pods: readonly Pod[]): void {
    for (const pod of pods) {
      this.#remove(pod);
      pod.child.kill('SIGKILL');
    }
  }

  #remove(pod: Pod): void {
    pod.hasEnded = true;
    this.copies.delete(pod);
    removeHost(pod.host);
  }

  #create(program: 'copy' | 'guest'): Pod {
    const number = ++this.#made;
    const host = `${program}${number}`;
    const ip = `10.0.${1 + Math.floor(number / 250)}.${1 + (number % 250)}`;
    addHost(host, ip);
    const command = ['netns', 'exec', host, process.execPath, join(this.#folder, `${program}.cjs`), ip];
    const child = spawn('ip', command, { env: this.#env, stdio: ['pipe', 'pipe', this.#log] });
    const pod: Pod = { host, ip, child, said: {}, hasEnded: false };
    // An order may be sent to a process that has just stopped.
    child.stdin?.on('error', () => undefined);
    createInterface(child.stdout as Readable).on('line', (line) => {
      const news: Report = JSON.parse(line);
      Object.assign(pod.said, news);
      if (news.violation) this.violations.push(`${host}: ${news.violation}`);
    });
    child.on('close', (code, signal) => {
      if (pod.hasEnded) return;
      if (!this.#stopping.delete(pod) || code !== 0) this.violations.push(`${host} ended with ${code ?? signal}`);
      this.#remove(pod);
    });
    return pod;
  }
}
