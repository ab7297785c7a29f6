import { spawn } from 'node:child_process';
import { codeOfSignal } from '../signals';
import { after, type Deadline, now, timeUntil } from './deadline';
import { hasOnlyZombies, signalIfAlive } from './group';
import type { Launch, Outcome, Report } from './protocol';

/** No timer notices a machine's sleep, so the clocks are read at least this often. */
const CLOCK_POLL = 100;
/** No event says that a process group is empty, so it is polled this often. */
const GROUP_POLL = 5;
/** Looking for zombies reads every process of the machine, so it is done only at one poll of this many. */
const POLLS_A_COUNT = 10;
/** A killed orphan that nobody reaps stays in its group for ever, though it runs no more. */
const ZOMBIE_TIMEOUT = 100;

/** One run of the command, in a process group of its own that does not outlive its deadline. */
export class GuardedCommand {
  readonly #launch: Launch;
  readonly #report: (report: Report) => void;
  #deadline: Deadline;
  /** When a group that was asked to stop is killed, even if the lease goes on. */
  #cutoff: Deadline | undefined;
  #killedAt: Deadline | undefined;
  #expired = false;
  #polls = 0;
  #pid: number | undefined;
  #code: number | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(launch: Launch, deadline: Deadline, report: (report: Report) => void) {
    this.#launch = launch;
    this.#deadline = deadline;
    this.#report = report;
  }

  start(): void {
    const { argv, env, grace } = this.#launch;
    const [program = '', ...args] = argv;
    if (timeUntil(this.#deadline) <= grace) {
      this.#end({ expired: true });
      return;
    }
    const fail = (error: unknown): void => this.#end({ expired: false, problem: (error as Error).message });
    try {
      const child = spawn(program, args, { detached: true, stdio: 'inherit', env: { ...process.env, ...env } });
      child.on('error', fail).on('exit', (code, signal) => {
        this.#code = code ?? codeOfSignal(signal as NodeJS.Signals);
        // Processes that it has left in its group must end before the next leader starts.
        this.stop('SIGTERM', grace, { once: true });
      });
      this.#pid = child.pid;
    } catch (error) {
      fail(error);
    }
    if (this.#pid === undefined) return;
    this.#report({ type: 'started', pid: this.#pid });
    this.#check();
  }

  extend(deadline: Deadline): void {
    this.#deadline = deadline;
  }

  signal(signal: NodeJS.Signals, wholeGroup: boolean): void {
    if (this.#pid === undefined) return;
    if (wholeGroup) signalIfAlive(-this.#pid, signal);
    else if (this.#code === undefined) signalIfAlive(this.#pid, signal);
  }

  /** With `once`, a group that is winding down is not signalled again: many programs take that as "hurry". */
  stop(signal: NodeJS.Signals, timeout: number, { once = false } = {}): void {
    if (!once || !this.#cutoff) this.signal(signal, true);
    this.#cutoff ??= after(now(), timeout);
    this.#check();
  }

  revoke(): void {
    this.#expired ||= this.#code === undefined;
    this.stop('SIGTERM', this.#launch.grace, { once: true });
  }

  #check(): void {
    clearTimeout(this.#timer);
    if (this.#pid === undefined) return;
    const left = Math.min(timeUntil(this.#deadline), timeUntil(this.#cutoff ?? this.#deadline));
    const untilNext = this.#cutoff ? left : left - this.#launch.grace;
    if (untilNext <= 0 && !this.#cutoff) {
      this.revoke();
      return;
    }
    // Zombies get SIGKILL too, in case one of them forked as they were being counted.
    if (!this.#killedAt && (left <= 0 || this.#isLeftToZombies(this.#pid))) {
      this.signal('SIGKILL', true);
      this.#killedAt = now();
    }
    if (this.#code !== undefined && this.#isEmpty(this.#pid)) {
      this.#end({ code: this.#code, expired: this.#expired });
      return;
    }
    const poll = this.#code === undefined ? CLOCK_POLL : GROUP_POLL;
    this.#timer = setTimeout(() => this.#check(), this.#killedAt ? poll : Math.min(poll, untilNext));
  }

  #isLeftToZombies(group: number): boolean {
    return this.#code !== undefined && ++this.#polls % POLLS_A_COUNT === 0 && hasOnlyZombies(group);
  }

  #isEmpty(group: number): boolean {
    return !signalIfAlive(-group, 0) || (!!this.#killedAt && timeUntil(after(this.#killedAt, ZOMBIE_TIMEOUT)) <= 0);
  }

  #end(outcome: Outcome): void {
    this.#pid = undefined;
    this.#report({ type: 'ended', ...outcome });
  }
}
