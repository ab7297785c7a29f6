import { readFileSync } from 'node:fs';
import type { Server } from 'node:http';
import { check, InvalidInputError, quote, type Transport } from '@xstate-elect/communicate';
import type { ProcessorOptions } from '@xstate-elect/processor';
import type { ClusterOptions } from './cluster-options';
import { importOptional } from './optional-import';

const EXAMPLE = 'a=ws://10.0.0.1:7001,b=ws://10.0.0.2:7001,c=ws://10.0.0.3:7001';

/** Each replica's address by its id. NATS needs no addresses, so there they may be left out. */
export function readCluster({ cluster, nats }: ClusterOptions): Map<string, string> {
  check(!!cluster?.trim(), `no cluster is given: use --cluster or XSTATE_ELECT_CLUSTER, as in ${EXAMPLE}`);
  const replicas = new Map<string, string>();
  for (const entry of (cluster as string).split(',')) {
    const [name = '', ...rest] = entry.split('=');
    const [id, address] = [name.trim(), rest.join('=').trim()];
    const isUsable = nats !== undefined || (/^wss?:\/\//.test(address) && URL.canParse(address));
    check(id !== '' && isUsable, `the cluster list is malformed: ${quote(entry)} is not ID=ws://HOST:PORT`);
    check(!replicas.has(id), `the replica id ${quote(id)} is repeated`);
    replicas.set(id, address);
  }
  return replicas;
}

/** Windows PowerShell's `>` writes UTF-16, with a byte order mark. */
const ENCODINGS: Record<string, string> = { fffe: 'utf-16le', feff: 'utf-16be' };

export function readFile(what: string, path: string): string {
  try {
    const bytes = readFileSync(path);
    return new TextDecoder(ENCODINGS[bytes.toString('hex', 0, 2)]).decode(bytes);
  } catch (error) {
    throw new InvalidInputError(`cannot read the ${what} ${quote(path)}: ${(error as NodeJS.ErrnoException).code}`);
  }
}

export function readSecret({ secretFile }: ClusterOptions): string | undefined {
  const given = secretFile === undefined ? process.env.XSTATE_ELECT_SECRET : readFile('secret file', secretFile);
  if (given === undefined) return undefined;
  const source = secretFile === undefined ? 'XSTATE_ELECT_SECRET' : `the secret file ${quote(secretFile)}`;
  // Editors add a final newline, and `$(cat file)` drops it again.
  const secret = given.trim();
  check(secret !== '', `${source} is empty`);
  // Every byte that cannot be decoded becomes U+FFFD, so different secrets would pass for each other.
  check(!/[\0\ufffd]/.test(secret), `${source} is not UTF-8 text: make one with openssl rand -hex 32`);
  return secret;
}

async function transportFor(options: ClusterOptions, server: Server | undefined): Promise<Transport> {
  const { nats, natsPrefix: prefix, tlsCa, secretFile } = options;
  const ca = tlsCa === undefined ? undefined : readFile('certificate', tlsCa);
  if (nats === undefined) {
    check(prefix === undefined, '--nats-prefix needs --nats');
    const { webSocketTransport } = await import('@xstate-elect/transports/websocket');
    return webSocketTransport({ secret: readSecret(options), server, tls: ca === undefined ? undefined : { ca } });
  }
  check(secretFile === undefined, 'NATS has its own credentials, so --nats takes no --secret-file');
  const load = () => import('@xstate-elect/transports/nats');
  const { natsTransport } = await importOptional('--nats', '@nats-io/transport-node@3.4', load);
  const servers = nats.split(',').map((url) => url.trim());
  return natsTransport({ servers, prefix, options: ca === undefined ? undefined : { tls: { ca } } });
}

/** The options that every processor of a cluster shares. A replica answers WebSockets on `server`. */
export async function connection(options: ClusterOptions, server?: Server): Promise<ProcessorOptions> {
  const addresses = readCluster(options);
  const replicas = options.nats === undefined ? Object.fromEntries(addresses) : [...addresses.keys()];
  return { replicas, protocol: options.protocol, transport: await transportFor(options, server) };
}
