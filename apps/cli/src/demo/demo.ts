import { randomUUID } from 'node:crypto';
import { EXIT } from '../exit';
import { importInspector } from '../inspect/inspector';
import { type Relay, startRelay } from '../inspect/relay';
import { type Format, note, print } from '../output';
import { codeOfSignal, stopSignal } from '../signals';
import { Member } from './member';

export interface DemoOptions extends Format {
  readonly processors: number;
  readonly inspect?: boolean;
}

const LEADERSHIP = { key: 'scheduler', lease: 2000 };

const idsOf = (members: readonly Member[]): string[] => members.map(({ id }) => id);

async function form(members: readonly Member[], format: Format, relay: Relay | undefined): Promise<void> {
  const processes = await Promise.all(
    members.map(async (member) => {
      const address = `ws://127.0.0.1:${await member.ask('listen', undefined)}`;
      return { id: member.id, pid: member.pid, address };
    }),
  );
  const replicas = Object.fromEntries(processes.map(({ id, address }) => [id, address]));
  const secret = randomUUID();
  await Promise.all(
    members.map((member) => member.ask('join', { id: member.id, replicas, secret, relay: relay?.url })),
  );
  const lines = processes.map(({ id, pid, address }) => `\n  ${id}  ${address}  pid ${pid}`);
  print(format, { step: 'started', processes }, `${members.length} processes form a cluster:${lines.join('')}\n`);
}

async function electAmong(members: readonly Member[], format: Format, key: string): Promise<void> {
  const results = await Promise.all(members.map((member) => member.ask('elect', key)));
  const winners = idsOf(members.filter((_, index) => results[index]?.won));
  const losers = idsOf(members).filter((id) => !winners.includes(id));
  const text = `Election "${key}": ${winners.join(', ')} won; ${losers.join(', ')} lost.`;
  print(format, { step: 'elected', key, winners, losers }, text);
}

async function takeNames(members: readonly Member[], format: Format): Promise<void> {
  const pool = { pool: 'workers', size: members.length };
  const names = await Promise.all(
    members.map(async (member) => [member.id, (await member.ask('getName', pool)).name] as const),
  );
  const text = `Names from "${pool.pool}": ${names.map(([id, name]) => `${id} is ${name}`).join(', ')}.`;
  print(format, { step: 'named', pool: pool.pool, names: Object.fromEntries(names) }, text);
}

/** Kills the leader and as many more as a quorum can spare, and returns the survivors. */
async function failOver(members: readonly Member[], format: Format): Promise<Member[]> {
  const { key, lease } = LEADERSHIP;
  const standing = members.map((member) => member.ask('stand', LEADERSHIP) as Promise<never>);
  const seenBy = ([witness]: readonly Member[], not: string[]) =>
    Promise.race([(witness as Member).ask('awaitLeader', { key, not }), ...standing]);
  const first = await seenBy(members, []);
  const leads = `Leadership "${key}": ${first.id} leads with token ${first.token}, on a lease of ${lease / 1000} s.\n`;
  print(format, { step: 'leading', key, ...first }, leads);

  const leaderFirst = members.toSorted((a, b) => Number(b.id === first.id) - Number(a.id === first.id));
  const victims = leaderFirst.slice(0, Math.floor((members.length - 1) / 2));
  const survivors = leaderFirst.slice(victims.length);
  const killed = idsOf(victims);
  const killedAt = performance.now();
  await Promise.all(victims.map((member) => member.kill()));
  print(format, { step: 'killed', ids: killed }, `Killed ${killed.join(', ')} with SIGKILL.\n`);

  const next = await seenBy(survivors, killed);
  const after = Math.round(performance.now() - killedAt);
  const tookOver = `Leadership "${key}": ${next.id} took over with token ${next.token}, after ${after} ms.`;
  print(format, { step: 'leading', key, ...next, after }, tookOver);
  return survivors;
}

async function perform(members: readonly Member[], format: Format, relay: Relay | undefined): Promise<number> {
  await form(members, format, relay);
  await electAmong(members, format, 'first');
  await takeNames(members, format);
  await electAmong(await failOver(members, format), format, 'second');
  if (!relay) return EXIT.done;
  note('The survivors go on, to be inspected. Press Ctrl-C to end.');
  return new Promise(() => undefined);
}

/** Resolves with the exit code, once every process that it started has gone. */
export async function demo(options: DemoOptions): Promise<number> {
  const interrupted = stopSignal().then(codeOfSignal);
  if (options.inspect) await importInspector();
  const relay = options.inspect ? await startRelay() : undefined;
  const members = Array.from({ length: options.processors }, (_, index) => new Member((10 + index).toString(36)));
  try {
    return await Promise.race([perform(members, options, relay), interrupted]);
  } finally {
    await Promise.all(members.map((member) => member.kill()));
    relay?.close();
  }
}
