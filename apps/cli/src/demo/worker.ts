import { type ChildProcess, fork } from 'node:child_process';
import { ElectError } from '@xstate-elect/communicate/errors';
import type { TaskRequest, TaskResult, Tasks } from './worker-main';

/** One process of the demo, as the demo sees it. */
export class DemoWorker {
  readonly id: string;
  readonly #process: ChildProcess;
  readonly #exited: Promise<void>;
  readonly #waiting: ((result: TaskResult) => void)[] = [];
  #killed = false;

  constructor(id: string) {
    this.id = id;
    // Detached, so that Ctrl-C reaches only the demo, which then clears up.
    const options = { detached: true, windowsHide: true, execArgv: [] };
    const child = fork(new URL('demo-worker.js', import.meta.url), options);
    this.#process = child;
    this.#exited = new Promise((resolve) => child.on('exit', () => resolve()).on('error', () => resolve()));
    child.on('message', (result: TaskResult) => this.#waiting[result.serial]?.(result));
  }

  get pid(): number | undefined {
    return this.#process.pid;
  }

  /** Never settles once the demo has killed the process. */
  ask<Task extends keyof Tasks>(task: Task, input: Parameters<Tasks[Task]>[0]) {
    return new Promise<Awaited<ReturnType<Tasks[Task]>>>((resolve, reject) => {
      const fail = (problem: string): void => {
        if (!this.#killed) reject(new ElectError(`process ${this.id}: ${problem}`));
      };
      const serial = this.#waiting.length;
      this.#waiting.push(({ output, problem }) => (problem ? fail(problem) : resolve(output as never)));
      this.#process.send({ serial, task, input } satisfies TaskRequest, () => undefined);
      void this.#exited.then(() => fail('it ended unexpectedly'));
    });
  }

  kill(): Promise<void> {
    this.#killed = true;
    this.#process.kill('SIGKILL');
    return this.#exited;
  }
}
