import { check } from '@xstate-elect/communicate';
import type { Database } from '@xstate-elect/processor';
import type { ClusterOptions } from './cluster-options';

const FOR_REPLICAS = {
  join: '--join',
  cluster: '--cluster',
  nats: '--nats',
  natsPrefix: '--nats-prefix',
  secretFile: '--secret-file',
  tlsCa: '--tls-ca',
} as const;

/** The database that `--database` names. No error shows the URL, which may hold a password. */
export async function openDatabase(options: ClusterOptions): Promise<Database> {
  const extra = Object.entries(FOR_REPLICAS).find(([name]) => options[name as keyof typeof FOR_REPLICAS]?.trim());
  check(extra === undefined, `--database takes the place of replicas, so it does not go with ${extra?.[1]}`);
  const url = options.database?.trim() ?? '';
  const settings = { namespace: options.namespace };
  if (/^postgres(ql)?:/i.test(url)) {
    return (await import('@xstate-elect/databases/adapters/postgres')).postgresDatabase(url, settings);
  }
  if (/^rediss?:/i.test(url))
    return (await import('@xstate-elect/databases/adapters/redis')).redisDatabase(url, settings);
  check(/^sqlite:/i.test(url), 'the database must be postgres://…, redis://…, rediss://… or sqlite:PATH');
  const path = url.replace(/^sqlite:(\/\/)?/i, '');
  return (await import('@xstate-elect/databases/adapters/sqlite')).sqliteDatabase(path, settings);
}
