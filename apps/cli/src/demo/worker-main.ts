// One process of the demo: a replica that also takes part, and does as the demo asks.
import { createServer } from 'node:http';
import { elect } from '@xstate-elect/election';
import { type Leader, lead, startProcessor, watchLeader } from '@xstate-elect/leadership';
import { type Processor, whenReady } from '@xstate-elect/processor';
import { getName } from '@xstate-elect/renaming';
import { webSocketTransport } from '@xstate-elect/transports/websocket';
import { inspectorFor } from '../inspect/inspector';
import { listen } from '../listen';

const server = createServer();
const timeout = 60_000;
let processor: Processor;

const tasks = {
  listen: () => listen(server, { host: '127.0.0.1', port: 0 }),
  async join({ id, replicas, secret, relay }: JoinOptions) {
    const inspect = relay ? await inspectorFor(id, relay) : undefined;
    processor = startProcessor({ id, replicas, transport: webSocketTransport({ secret, server }), inspect });
    await whenReady(processor);
  },
  elect: (key: string) => elect(processor, { key, timeout }),
  getName: ({ pool, size }: { pool: string; size: number }) => getName(processor, { pool, size, timeout }),
  /** Leads whenever it can, until the process ends. */
  campaign: ({ key, lease }: { key: string; lease: number }) =>
    lead(
      processor,
      { key, lease },
      ({ signal }) => new Promise((resolve) => signal.addEventListener('abort', resolve)),
    ),
  /** The first leader that it sees who is none of these. */
  awaitLeader: ({ key, not }: { key: string; not: string[] }) =>
    new Promise<Leader>((resolve) => {
      watchLeader(processor, { key }, (leader) => leader && !not.includes(leader.id) && resolve(leader));
    }),
};

export interface JoinOptions {
  readonly id: string;
  readonly replicas: Record<string, string>;
  readonly secret: string;
  readonly relay?: string;
}

export type Tasks = typeof tasks;

export interface TaskRequest {
  readonly serial: number;
  readonly task: keyof Tasks;
  readonly input: unknown;
}

export interface TaskResult {
  readonly serial: number;
  readonly output?: unknown;
  readonly problem?: string;
}

process.on('message', async ({ serial, task, input }: TaskRequest) => {
  const reply = (result: TaskResult): unknown => process.send?.(result, () => undefined);
  try {
    reply({ serial, output: await tasks[task](input as never) });
  } catch (error) {
    reply({ serial, problem: (error as Error).message });
  }
});

// Even a demo that is killed leaves nothing behind.
process.on('disconnect', () => process.exit());
if (!process.connected) process.exit();
