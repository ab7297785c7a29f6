// Fake timers replace setImmediate and queueMicrotask, in `node:timers` too. They leave promises and ports alone.

type Task = () => void;

/** What Node's ports and the web's have in common. Node's keep the process running until `unref` is called. */
interface Port {
  onmessage?: unknown;
  postMessage(message: unknown): void;
  ref?(): void;
  unref?(): void;
}

export const afterTask = (task: Task): void => void Promise.resolve().then(task);

let tasks: Task[] = [];
let wake: Task | undefined;

function openChannel(): Task {
  // Node's module comes first: Jest's jsdom hides the global, and Deno's ports have no `unref` until it is loaded.
  const Channel = globalThis.process?.getBuiltinModule?.('worker_threads').MessageChannel ?? globalThis.MessageChannel;
  if (!Channel) return () => void setTimeout(runTasks);
  const { port1: near, port2: far }: Record<'port1' | 'port2', Port> = new Channel();
  // There and back, because Node empties one port's queue before it does anything else, and that would starve timers.
  far.onmessage = () => far.postMessage(0);
  near.onmessage = () => {
    near.unref?.();
    runTasks();
  };
  far.unref?.();
  return () => {
    near.ref?.();
    near.postMessage(0);
  };
}

function runTasks(): void {
  const due = tasks;
  tasks = [];
  // One that throws must not take the others with it.
  for (const task of due) afterTask(task);
}

/** Like `setImmediate`: runs `task` once the timers and sockets that are ready have had their turn. */
export function afterTurn(task: Task): void {
  wake ??= openChannel();
  if (tasks.push(task) === 1) wake();
}
