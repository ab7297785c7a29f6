import { connect } from 'node:net';
import type { DatabaseKind } from '../../../../packages/database-servers/src/index';
import type { Target } from '../clients/contender';
import type { ClientMethods } from '../programs/client';
import type { FloorMethods } from '../programs/floor';
import type { ProxyMethods } from '../programs/proxy';
import type { ReplicaMethods } from '../programs/replica';
import { noteVersion, peerProgram } from './peers';
import { freePorts, type Remote, type Running, type Testbed, until } from './testbed';

export type Client = Remote<ClientMethods>;

export interface Cluster<Server extends Running = Running> {
  /** Where clients and peers reach each server. */
  readonly ports: number[];
  readonly servers: Server[];
  /** Starts a killed server again on its own data, and waits until it serves. */
  restart(index: number): Promise<void>;
}

export const IDS = ['a', 'b', 'c'];

/** A port for each server to listen on, and the one by which all others reach it, `delay` ms a round trip away. */
export async function portsFor(testbed: Testbed, delay: number): Promise<{ inner: number[]; outer: number[] }> {
  const free = await freePorts(6);
  const inner = free.slice(0, 3);
  if (delay === 0) return { inner, outer: inner };
  const outer = free.slice(3);
  await testbed.fork<ProxyMethods>('proxy').start(outer, inner, delay / 2);
  return { inner, outer };
}

export async function clusterOf<Server extends Running>(
  ports: number[],
  start: (index: number) => Promise<Server>,
): Promise<Cluster<Server>> {
  const servers: Server[] = await Promise.all(ports.map((_, index) => start(index)));
  const restart = async (index: number): Promise<void> => {
    servers[index] = await start(index);
  };
  return { ports, servers, restart };
}

export async function startClient(testbed: Testbed, target: Target): Promise<Client> {
  const client = testbed.fork<ClientMethods>('client', target.kind);
  await client.connect(target);
  return client;
}

export async function startOurs(testbed: Testbed, delay: number): Promise<Cluster<Remote<ReplicaMethods>>> {
  const { inner, outer } = await portsFor(testbed, delay);
  const directories = IDS.map(() => testbed.directory());
  return clusterOf(outer, async (index) => {
    const replica = testbed.fork<ReplicaMethods>('replica');
    await replica.start(outer, { index, port: inner[index] as number, directory: directories[index] as string });
    return replica;
  });
}

/** A cluster whose first replica is the caller itself. */
export async function startEmbedded(testbed: Testbed, delay: number): Promise<Client> {
  const { inner, outer } = await portsFor(testbed, delay);
  const asReplica = (index: number) => ({ index, port: inner[index] as number, directory: testbed.directory() });
  const [client] = await Promise.all([
    startClient(testbed, { kind: 'ours', ports: outer, asReplica: asReplica(0) }),
    ...[1, 2].map((index) => testbed.fork<ReplicaMethods>('replica').start(outer, asReplica(index))),
  ]);
  return client;
}

export async function startFloor(testbed: Testbed, delay: number): Promise<Cluster> {
  const { inner, outer } = await portsFor(testbed, delay);
  return clusterOf(outer, async (index) => {
    const server = testbed.fork<FloorMethods>('floor', 'floor server');
    await server.start(inner[index] as number, testbed.directory());
    return server;
  });
}

/** Starts one database. Returns the URL by which it is `delay` ms a round trip away. */
export async function startDatabase(testbed: Testbed, kind: DatabaseKind, delay = 0): Promise<string> {
  const direct = await testbed.database(kind);
  if (kind === 'postgres') noteVersion('PostgreSQL', 'postgres');
  if (kind === 'redis') noteVersion('Redis as a database', 'redis-server');
  if (delay === 0) return direct;
  const [url, outer] = [new URL(direct), await freePorts(1)];
  await testbed.fork<ProxyMethods>('proxy').start(outer, [Number(url.port)], delay / 2);
  url.port = String(outer[0]);
  return url.href;
}

const answersPing = (port: number): Promise<boolean> =>
  new Promise((resolve, reject) => {
    const socket = connect(port, '127.0.0.1').on('error', reject);
    socket.on('close', () => resolve(false)).on('data', (reply) => resolve(String(reply).startsWith('+PONG')));
    socket.end('PING\r\n');
  });

export async function startRedis(testbed: Testbed, delay: number): Promise<Cluster> {
  const program = peerProgram('redis-server');
  const { inner, outer } = await portsFor(testbed, delay);
  const directories = IDS.map(() => testbed.directory());
  return clusterOf(outer, async (index) => {
    const where = ['--bind', '127.0.0.1', '--port', `${inner[index]}`, '--dir', directories[index] as string];
    const server = testbed.spawn(program, [...where, '--save', '', '--appendonly', 'yes', '--appendfsync', 'always']);
    await until('Redis', () => answersPing(inner[index] as number));
    return server;
  });
}
