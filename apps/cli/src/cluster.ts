import { closeSync, openSync, readSync } from 'node:fs';
import type { Server } from 'node:http';
import { check, InvalidInputError, quote, type Transport } from '@xstate-elect/communicate';
import type { ProcessorOptions } from '@xstate-elect/processor';
import type { ClusterOptions } from './cluster-options';
import { importOptional } from './optional-import';

const EXAMPLE = 'a=ws://10.0.0.1:7001,b=ws://10.0.0.2:7001,c=ws://10.0.0.3:7001';

/** Commas and white space both separate. An empty entry before a comma is refused: it may be a variable that is unset. */
function entriesOf(what: string, list: string): string[] {
  check(!/(^|,)\s*,/.test(list), `the ${what} is malformed: it has an empty entry`);
  return list.replace(/[ \t]*=[ \t]*/g, '=').match(/[^\s,]+/g) ?? [];
}

/** Any other mark between two entries would hide the second in the first one's path. */
const isOneAddress = (address: string): boolean => /^wss?:\/\/(?![^?]*:\/\/)/i.test(address) && URL.canParse(address);

/** Each replica's address by its id. NATS needs no addresses, so there they may be left out. */
export function readCluster({ cluster, nats, database }: ClusterOptions): Map<string, string> {
  check(
    database === undefined,
    'a database needs no replicas: give --database to the other commands, and serve nothing',
  );
  check(
    !!cluster?.trim(),
    `no cluster is given: use --cluster or XSTATE_ELECT_CLUSTER, as in ${EXAMPLE}, or --database`,
  );
  const replicas = new Map<string, string>();
  for (const entry of entriesOf('cluster list', cluster as string)) {
    const [id = '', ...rest] = entry.split('=');
    const address = rest.join('=');
    const isUsable = nats !== undefined || isOneAddress(address);
    check(id !== '' && isUsable, `the cluster list is malformed: ${quote(entry)} is not ID=ws://HOST:PORT`);
    check(!replicas.has(id), `the replica id ${quote(id)} is repeated`);
    replicas.set(id, address);
  }
  return replicas;
}

/** Windows PowerShell's `>` writes UTF-16, with a byte order mark. */
const ENCODINGS: Record<string, string> = { fffe: 'utf-16le', feff: 'utf-16be' };

export const decode = (bytes: Buffer): string => new TextDecoder(ENCODINGS[bytes.toString('hex', 0, 2)]).decode(bytes);

/** In bytes. It leaves room for a bundle of every public certificate authority. */
const FILE_LIMIT = 2 ** 20;

/** Reads one byte past the limit and no further, since a device or a pipe may never end. */
function readStart(path: string): Buffer {
  const buffer = Buffer.alloc(FILE_LIMIT + 1);
  const file = openSync(path, 'r');
  let length = 0;
  for (let read = 1; read > 0; length += read) read = readSync(file, buffer.subarray(length));
  closeSync(file);
  return buffer.subarray(0, length);
}

export function readFile(what: string, path: string): string {
  let bytes: Buffer;
  try {
    bytes = readStart(path);
  } catch (error) {
    throw new InvalidInputError(`cannot read the ${what} ${quote(path)}: ${(error as NodeJS.ErrnoException).code}`);
  }
  check(bytes.length <= FILE_LIMIT, `the ${what} ${quote(path)} is larger than the limit of 1 MiB`);
  return decode(bytes);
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
  const servers = nats.trim() === '' ? '' : entriesOf('list of NATS servers', nats);
  return natsTransport({ servers, prefix, options: ca === undefined ? undefined : { tls: { ca } } });
}

/** The options that every processor of a cluster shares. A replica answers WebSockets on `server`. */
export async function connection(options: ClusterOptions, server?: Server): Promise<ProcessorOptions> {
  const addresses = readCluster(options);
  check(options.namespace === undefined, '--namespace needs --database');
  const replicas = options.nats === undefined ? Object.fromEntries(addresses) : [...addresses.keys()];
  return { replicas, protocol: options.protocol, transport: await transportFor(options, server) };
}
