import type { Server } from 'node:http';
import { check, quote, type Transport } from '@xstate-elect/communicate';
import type { ClusterOptions } from './cluster-options';
import { readFile, readSecret } from './files';
import { importOptional } from './optional-import';

const EXAMPLE = 'a=ws://10.0.0.1:7001,b=ws://10.0.0.2:7001,c=ws://10.0.0.3:7001';

/** Commas and white space both separate. An empty entry before a comma is refused: it may be a variable that is unset. */
export function entriesOf(what: string, list: string): string[] {
  check(!/(^|,)\s*,/.test(list), `the ${what} is malformed: it has an empty entry`);
  return list.replace(/[ \t]*=[ \t]*/g, '=').match(/[^\s,]+/g) ?? [];
}

/** Any other mark between two entries would hide the second in the first one's path. */
const isOneAddress = (address: string): boolean => /^wss?:\/\/(?![^?]*:\/\/)/i.test(address) && URL.canParse(address);

/** Each replica's address by its id. NATS needs no addresses, so there they may be left out. */
export function parseReplicas(what: string, list: string, needsAddresses: boolean): Record<string, string> {
  const replicas = new Map<string, string>();
  for (const entry of entriesOf(what, list)) {
    const [id = '', ...rest] = entry.split('=');
    const address = rest.join('=');
    const isUsable = !needsAddresses || isOneAddress(address);
    check(id !== '' && isUsable, `the ${what} is malformed: ${quote(entry)} is not ID=ws://HOST:PORT`);
    check(!replicas.has(id), `the replica id ${quote(id)} is repeated`);
    replicas.set(id, needsAddresses ? address : '');
  }
  return Object.fromEntries(replicas);
}

export function checkAddress(what: string, address: string): string {
  check(isOneAddress(address), `${what} is malformed: ${quote(address)} is not ws://HOST:PORT`);
  return address;
}

/** The NATS servers to talk through, if any. */
export const natsOf = ({ nats, join = '' }: ClusterOptions): string | undefined =>
  nats ?? (/^\s*(nats|tls):\/\//i.test(join) ? join : undefined);

/** Over NATS the subject prefix tells where the cluster is, so any text serves as an address. */
export const ON_NATS = 'nats';

type Place = { readonly join: string[] } | { readonly replicas: Record<string, string> };

/** Where the cluster is, as a processor's options say it. */
export function placeOf(options: ClusterOptions): Place {
  const { join, cluster, database } = options;
  const isOnNats = natsOf(options) !== undefined;
  check(database === undefined, 'a database needs no replicas, so there are none to serve or to change');
  check(options.namespace === undefined, '--namespace needs --database');
  check(join === undefined || cluster === undefined, 'give --join or --cluster, not both');
  check(
    !!(join ?? cluster)?.trim(),
    `no cluster is given: use --join, --database, or --cluster or XSTATE_ELECT_CLUSTER, as in ${EXAMPLE}`,
  );
  if (join === undefined) return { replicas: parseReplicas('cluster list', cluster as string, !isOnNats) };
  return { join: isOnNats ? [ON_NATS] : entriesOf('list to join', join).map((url) => checkAddress('--join', url)) };
}

async function transportFor(options: ClusterOptions, server: Server | undefined): Promise<Transport> {
  const { natsPrefix: prefix, tlsCa, secretFile } = options;
  const nats = natsOf(options);
  const ca = tlsCa === undefined ? undefined : readFile('certificate', tlsCa);
  if (nats === undefined) {
    check(prefix === undefined, '--nats-prefix needs --nats');
    const { webSocketTransport } = await import('@xstate-elect/transports/websocket');
    return webSocketTransport({ secret: readSecret(options), server, tls: ca === undefined ? undefined : { ca } });
  }
  check(secretFile === undefined, 'NATS has its own credentials, so --nats takes no --secret-file');
  const load = () => import('@xstate-elect/transports/nats');
  const { natsTransport } = await importOptional('--nats', '@nats-io/transport-node@3.4', load);
  const servers = nats.trim() === '' ? '' : entriesOf('list of NATS servers', nats);
  return natsTransport({ servers, prefix, options: ca === undefined ? undefined : { tls: { ca } } });
}

/** The options that every processor of a cluster shares. A replica answers WebSockets on `server`. */
export async function connection(options: ClusterOptions, server?: Server) {
  return { ...placeOf(options), protocol: options.protocol, transport: await transportFor(options, server) };
}
