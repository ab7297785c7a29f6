import { randomUUID } from 'node:crypto';
import { EXIT } from '../exit';
import { importInspector } from '../inspect/inspector';
import { type Relay, startRelay } from '../inspect/relay';
import { type Format, note, print } from '../output';
import { codeOfSignal, stopSignal } from '../signals';
import { DemoWorker } from './worker';

export interface DemoOptions extends Format {
  readonly processors: number;
  readonly inspect?: boolean;
}

const LEADERSHIP = { key: 'scheduler', lease: 2000 };

const idsOf = (workers: readonly DemoWorker[]): string[] => workers.map(({ id }) => id);

async function formCluster(workers: readonly DemoWorker[], format: Format, relay: Relay | undefined): Promise<void> {
  const processes = await Promise.all(
    workers.map(async (worker) => {
      const address = `ws://127.0.0.1:${await worker.ask('listen', undefined)}`;
      return { id: worker.id, pid: worker.pid, address };
    }),
  );
  const replicas = Object.fromEntries(processes.map(({ id, address }) => [id, address]));
  const secret = randomUUID();
  await Promise.all(
    workers.map((worker) => worker.ask('join', { id: worker.id, replicas, secret, relay: relay?.url })),
  );
  const lines = processes.map(({ id, pid, address }) => `\n  ${id}  ${address}  pid ${pid}`);
  print(format, { step: 'started', processes }, `${workers.length} processes form a cluster:${lines.join('')}\n`);
}

async function electAmong(workers: readonly DemoWorker[], format: Format, key: string): Promise<void> {
  const results = await Promise.all(workers.map((worker) => worker.ask('elect', key)));
  const winners = idsOf(workers.filter((_, index) => results[index]?.won));
  const losers = idsOf(workers).filter((id) => !winners.includes(id));
  const text = `Election "${key}": ${winners.join(', ')} won; ${losers.join(', ')} lost.`;
  print(format, { step: 'elected', key, winners, losers }, text);
}

async function takeNames(workers: readonly DemoWorker[], format: Format): Promise<void> {
  const pool = { pool: 'workers', size: workers.length };
  const names = await Promise.all(
    workers.map(async (worker) => [worker.id, (await worker.ask('getName', pool)).name] as const),
  );
  const text = `Names from "${pool.pool}": ${names.map(([id, name]) => `${id} is ${name}`).join(', ')}.`;
  print(format, { step: 'named', pool: pool.pool, names: Object.fromEntries(names) }, text);
}

/** Kills the leader and as many more as a quorum can spare, and returns the survivors. */
async function failOver(workers: readonly DemoWorker[], format: Format): Promise<DemoWorker[]> {
  const { key, lease } = LEADERSHIP;
  const campaigns = workers.map((worker) => worker.ask('campaign', LEADERSHIP) as Promise<never>);
  const seenBy = ([observer]: readonly DemoWorker[], not: string[]) =>
    Promise.race([(observer as DemoWorker).ask('awaitLeader', { key, not }), ...campaigns]);
  const first = await seenBy(workers, []);
  const leads = `Leadership "${key}": ${first.id} leads with token ${first.token}, on a lease of ${lease / 1000} s.\n`;
  print(format, { step: 'leading', key, ...first }, leads);

  const leaderFirst = workers.toSorted((a, b) => Number(b.id === first.id) - Number(a.id === first.id));
  const victims = leaderFirst.slice(0, Math.floor((workers.length - 1) / 2));
  const survivors = leaderFirst.slice(victims.length);
  const killed = idsOf(victims);
  const killedAt = performance.now();
  await Promise.all(victims.map((worker) => worker.kill()));
  print(format, { step: 'killed', ids: killed }, `Killed ${killed.join(', ')} with SIGKILL.\n`);

  const next = await seenBy(survivors, killed);
  const after = Math.round(performance.now() - killedAt);
  const tookOver = `Leadership "${key}": ${next.id} took over with token ${next.token}, after ${after} ms.`;
  print(format, { step: 'leading', key, ...next, after }, tookOver);
  return survivors;
}

async function runSteps(workers: readonly DemoWorker[], format: Format, relay: Relay | undefined): Promise<number> {
  await formCluster(workers, format, relay);
  await electAmong(workers, format, 'first');
  await takeNames(workers, format);
  await electAmong(await failOver(workers, format), format, 'second');
  if (!relay) return EXIT.done;
  note('The survivors go on, to be inspected. Press Ctrl-C to end.');
  return new Promise(() => undefined);
}

/** Resolves with the exit code, once every process that it started has gone. */
export async function demo(options: DemoOptions): Promise<number> {
  const interrupted = stopSignal().then(codeOfSignal);
  if (options.inspect) await importInspector();
  const relay = options.inspect ? await startRelay() : undefined;
  const workers = Array.from({ length: options.processors }, (_, index) => new DemoWorker((10 + index).toString(36)));
  try {
    return await Promise.race([runSteps(workers, options, relay), interrupted]);
  } finally {
    await Promise.all(workers.map((worker) => worker.kill()));
    relay?.close();
  }
}
