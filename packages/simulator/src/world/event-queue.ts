export interface Task {
  readonly at: number;
  /** Timers go before all else that is due at the same time, which lets a script of the other moves replay exactly. */
  readonly isTimer: boolean;
  readonly serial: number;
  /** Undefined once it is cancelled. */
  act: (() => void) | undefined;
}

const isBefore = (a: Task, b: Task): boolean =>
  a.at !== b.at ? a.at < b.at : a.isTimer !== b.isTimer ? a.isTimer : a.serial < b.serial;

/** The simulation's true time, and a heap of the tasks that are still to run. */
export class EventQueue {
  now = 0;
  readonly #heap: Task[] = [];
  #serial = 0;

  add(at: number, isTimer: boolean, act: () => void): Task {
    const task: Task = { at: Math.max(at, this.now), isTimer, serial: this.#serial++, act };
    const heap = this.#heap;
    let index = heap.length;
    for (let above = (index - 1) >> 1; index > 0 && isBefore(task, heap[above] as Task); above = (index - 1) >> 1) {
      heap[index] = heap[above] as Task;
      index = above;
    }
    heap[index] = task;
    return task;
  }

  peek(): Task | undefined {
    while (this.#heap[0] && !this.#heap[0].act) this.#removeFirst();
    return this.#heap[0];
  }

  /** Moves time on to the next task, and does it. */
  runNext(): void {
    const task = this.peek();
    if (!task) return;
    this.#removeFirst();
    this.now = task.at;
    task.act?.();
  }

  #removeFirst(): void {
    const heap = this.#heap;
    const last = heap.pop() as Task;
    if (heap.length === 0) return;
    let index = 0;
    for (let below = 1; below < heap.length; below = 2 * index + 1) {
      if (below + 1 < heap.length && isBefore(heap[below + 1] as Task, heap[below] as Task)) below++;
      if (!isBefore(heap[below] as Task, last)) break;
      heap[index] = heap[below] as Task;
      index = below;
    }
    heap[index] = last;
  }
}
