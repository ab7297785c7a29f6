// This changes the mounts, so only the runner, which has namespaces of its own, may import it.
import { execFileSync } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { HUB } from '../network';
import { SERVICE } from './app';

const HEADER = 12;
const TYPE_A = 1;
const NO_SUCH_NAME = 3;
const NAME = Buffer.from([...SERVICE.split('.').flatMap((label) => [label.length, ...Buffer.from(label)]), 0]);

/** It is often a link into /run, so it is followed before the run hides that. */
const RESOLV_CONF = realpathSync('/etc/resolv.conf');

/** The reply to a query, as in RFC 1035. */
function answer(query: Buffer, addresses: readonly string[]): Buffer {
  const nameEnd = query.indexOf(0, HEADER) + 1;
  const isKnown = query.subarray(HEADER, nameEnd).equals(NAME);
  const records = isKnown && query.readUInt16BE(nameEnd) === TYPE_A ? addresses : [];
  const flags = [0x85, 0x80 | (isKnown ? 0 : NO_SUCH_NAME)];
  return Buffer.from([
    ...[...query.subarray(0, 2), ...flags, 0, 1, 0, records.length, 0, 0, 0, 0],
    ...query.subarray(HEADER, nameEnd + 4),
    // The name in the question, its type and class, no time to live, and four bytes.
    ...records.flatMap((ip) => [0xc0, HEADER, 0, TYPE_A, 0, 1, 0, 0, 0, 0, 0, 4, ...ip.split('.').map(Number)]),
  ]);
}

/** Becomes the name server of every process in the run. `lookUp` gives the addresses of the service. */
export async function serveNames(lookUp: () => readonly string[]): Promise<void> {
  const own = RESOLV_CONF.startsWith('/run/') ? RESOLV_CONF : '/run/resolv.conf';
  mkdirSync(dirname(own), { recursive: true });
  writeFileSync(own, `nameserver ${HUB}\noptions timeout:1\n`);
  execFileSync('mount', ['--no-mtab', '--bind', own, RESOLV_CONF]);
  const socket = createSocket('udp4');
  socket.on('message', (query, { port, address }) => socket.send(answer(query, lookUp()), port, address));
  await once(socket.bind(53, HUB), 'listening');
}
