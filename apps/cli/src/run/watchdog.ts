import { type ChildProcess, fork } from 'node:child_process';
import { ElectError } from '@xstate-elect/communicate';
import { signalIfAlive } from './group';
import type { Instruction, Outcome, Report } from './protocol';

/** `run`'s end of the watchdog process. One serves every term, so a new leader does not wait for Node to start. */
export class Watchdog {
  readonly #process: ChildProcess;
  /** Resolves when it takes instructions. */
  readonly ready: Promise<void>;
  /** Resolves with an error when it has gone. Its command has been killed by then. */
  readonly gone: Promise<Error>;
  #group: number | undefined;
  #finish: ((outcome: Outcome) => void) | undefined;

  constructor() {
    const program = new URL('watchdog.js', import.meta.url);
    const child = fork(program, { detached: true, execArgv: [], stdio: ['inherit', 'inherit', 'inherit', 'ipc'] });
    this.#process = child;
    this.gone = new Promise((resolve) => {
      const onGone = (): void => {
        this.killCommand();
        resolve(new ElectError('the watchdog process has gone, so the command cannot be run safely'));
        this.#finish?.({ expired: true });
      };
      // Unlike `exit`, `disconnect` comes after the last message.
      child.on('error', onGone).on('disconnect', onGone);
    });
    this.ready = new Promise((resolve) => {
      child.on('message', (report: Report) => {
        if (report.type === 'ready') resolve();
        else if (report.type === 'started') this.#group = report.pid;
        else {
          this.#group = undefined;
          this.#finish?.(report);
        }
      });
    });
  }

  /** Settles once the command's whole process group has gone. */
  start(instruction: Omit<Extract<Instruction, { type: 'start' }>, 'type'>): Promise<Outcome> {
    return new Promise((resolve) => {
      this.#finish = resolve;
      this.send({ type: 'start', ...instruction });
    });
  }

  send(instruction: Instruction): void {
    // A failure to send shows as `gone`.
    this.#process.send(instruction, () => undefined);
  }

  /** Kills the command directly, for when the watchdog has been killed or stopped. */
  killCommand(): void {
    if (this.#group !== undefined) signalIfAlive(-this.#group, 'SIGKILL');
  }

  close(): void {
    if (this.#process.connected) this.#process.disconnect();
    this.#process.unref();
  }
}
