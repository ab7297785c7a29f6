import { assign, createMachine } from 'xstate';
import { startEntities, startProcessor } from '../../../xstate-elect/src/index';
import { fileStorage, webSocketTransport } from '../../../xstate-elect/src/node';
import { postgresDatabase } from '../../../xstate-elect/src/postgres';
import { redisDatabase } from '../../../xstate-elect/src/redis';
import { sqliteDatabase } from '../../../xstate-elect/src/sqlite';
import { shardPool } from '../../src/names';

const KIND = 'account';
export const SHARD_POOL = shardPool({ key: KIND });
export const SHARDS = 8;
export const LEASE = 1000;

const machine = createMachine({
  context: { balance: 0 },
  on: { deposit: { actions: assign({ balance: ({ context, event }) => context.balance + event.amount }) } },
});

function databaseAt(url) {
  if (url.startsWith('sqlite:')) return sqliteDatabase(url.slice('sqlite:'.length));
  return url.startsWith('redis:') ? redisDatabase(url) : postgresDatabase(url);
}

function optionsOf(id, { url, replicas, folder }) {
  if (url) return { database: databaseAt(url) };
  if (!replicas[id]) return { replicas, transport: webSocketTransport() };
  const listen = { host: '127.0.0.1', port: Number(new URL(replicas[id]).port) };
  return { replicas, transport: webSocketTransport({ listen }), storage: fileStorage(`${folder}/${id}`) };
}

/** `cluster` has a database's `url`, or the addresses of the `replicas` and a `folder` for their data. */
export function joinBank(id, cluster, { host }) {
  const processor = startProcessor({ id, ...optionsOf(id, cluster) });
  // Accounts leave memory soon, so that deposits meet both loaded and stored ones.
  const accounts = startEntities(processor, { kind: KIND, machine, shards: SHARDS, lease: LEASE, idle: 2000, host });
  return { processor, accounts };
}
