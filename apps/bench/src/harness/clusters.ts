import { connect } from 'node:net';
import type { Target } from '../clients/contender';
import type { ClientMethods } from '../programs/client';
import type { FloorMethods } from '../programs/floor';
import type { ProxyMethods } from '../programs/proxy';
import type { ReplicaMethods } from '../programs/replica';
import { freePorts, type Lab, type Remote, type Running, until } from './lab';
import { peerProgram } from './peers';

export type Client = Remote<ClientMethods>;

export interface Cluster<Server extends Running = Running> {
  /** Where clients and peers reach each server. */
  readonly ports: number[];
  readonly servers: Server[];
  /** Starts a killed server again on its own data, and waits until it serves. */
  restart(index: number): Promise<void>;
}

const IDS = ['a', 'b', 'c'];

/** A port for each server to listen on, and the one by which all others reach it, `delay` ms a round trip away. */
async function portsFor(lab: Lab, delay: number): Promise<{ inner: number[]; outer: number[] }> {
  const free = await freePorts(6);
  const inner = free.slice(0, 3);
  if (delay === 0) return { inner, outer: inner };
  const outer = free.slice(3);
  await lab.fork<ProxyMethods>('proxy').start(outer, inner, delay / 2);
  return { inner, outer };
}

async function clusterOf<Server extends Running>(
  ports: number[],
  start: (index: number) => Promise<Server>,
): Promise<Cluster<Server>> {
  const servers: Server[] = await Promise.all(ports.map((_, index) => start(index)));
  const restart = async (index: number): Promise<void> => {
    servers[index] = await start(index);
  };
  return { ports, servers, restart };
}

export async function startClient(lab: Lab, target: Target): Promise<Client> {
  const client = lab.fork<ClientMethods>('client', target.kind);
  await client.connect(target);
  return client;
}

export async function startOurs(lab: Lab, delay: number): Promise<Cluster<Remote<ReplicaMethods>>> {
  const { inner, outer } = await portsFor(lab, delay);
  const directories = IDS.map(() => lab.directory());
  return clusterOf(outer, async (index) => {
    const replica = lab.fork<ReplicaMethods>('replica');
    await replica.start(outer, { index, port: inner[index] as number, directory: directories[index] as string });
    return replica;
  });
}

/** A cluster whose first replica is the caller itself. */
export async function startEmbedded(lab: Lab, delay: number): Promise<Client> {
  const { inner, outer } = await portsFor(lab, delay);
  const seat = (index: number) => ({ index, port: inner[index] as number, directory: lab.directory() });
  const [client] = await Promise.all([
    startClient(lab, { kind: 'ours', ports: outer, seat: seat(0) }),
    ...[1, 2].map((index) => lab.fork<ReplicaMethods>('replica').start(outer, seat(index))),
  ]);
  return client;
}

export async function startFloor(lab: Lab, delay: number): Promise<Cluster> {
  const { inner, outer } = await portsFor(lab, delay);
  return clusterOf(outer, async (index) => {
    const server = lab.fork<FloorMethods>('floor', 'floor server');
    await server.start(inner[index] as number, lab.directory());
    return server;
  });
}

const answersPing = (port: number): Promise<boolean> =>
  new Promise((resolve, reject) => {
    const socket = connect(port, '127.0.0.1').on('error', reject);
    socket.on('close', () => resolve(false)).on('data', (reply) => resolve(String(reply).startsWith('+PONG')));
    socket.end('PING\r\n');
  });

export async function startRedis(lab: Lab, delay: number): Promise<Cluster> {
  const program = peerProgram('redis-server');
  const { inner, outer } = await portsFor(lab, delay);
  const directories = IDS.map(() => lab.directory());
  return clusterOf(outer, async (index) => {
    const where = ['--bind', '127.0.0.1', '--port', `${inner[index]}`, '--dir', directories[index] as string];
    const server = lab.spawn(program, [...where, '--save', '', '--appendonly', 'yes', '--appendfsync', 'always']);
    await until('Redis', () => answersPing(inner[index] as number));
    return server;
  });
}

export async function startEtcd(lab: Lab, delay: number): Promise<Cluster & { leader(): Promise<number> }> {
  const program = peerProgram('etcd');
  const clients = await portsFor(lab, delay);
  const peers = await portsFor(lab, delay);
  const directories = IDS.map(() => lab.directory());
  const url = (port: number | undefined): string => `http://127.0.0.1:${port}`;
  const read = async (index: number, path: string): Promise<string> =>
    (await fetch(`${url(clients.inner[index])}/${path}`)).text();
  const cluster = await clusterOf(clients.outer, async (index) => {
    const server = lab.spawn(program, [
      `--name=${IDS[index]}`,
      `--data-dir=${directories[index]}`,
      `--listen-client-urls=${url(clients.inner[index])}`,
      `--advertise-client-urls=${url(clients.outer[index])}`,
      `--listen-peer-urls=${url(peers.inner[index])}`,
      `--initial-advertise-peer-urls=${url(peers.outer[index])}`,
      `--initial-cluster=${IDS.map((id, member) => `${id}=${url(peers.outer[member])}`).join(',')}`,
      '--logger=zap',
      '--log-level=error',
    ]);
    await until('etcd', async () => (await read(index, 'health')).includes('"true"'));
    return server;
  });
  const leader = (): Promise<number> =>
    until("etcd's leader", async () => {
      const metrics = await Promise.all(IDS.map((_, index) => read(index, 'metrics')));
      const index = metrics.findIndex((text) => text.includes('\netcd_server_is_leader 1'));
      return index < 0 ? undefined : index;
    });
  return { ...cluster, leader };
}
