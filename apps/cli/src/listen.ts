import { once } from 'node:events';
import type { AddressInfo, Server } from 'node:net';
import { TransportError } from '@xstate-elect/communicate/errors';
import type { Address } from './values';

const CAUSES = new Map([
  ['EADDRINUSE', 'the port is in use'],
  ['EADDRNOTAVAIL', 'this machine has no such address; say where to listen with --listen'],
  ['ENOTFOUND', 'the host name is unknown'],
  ['EACCES', 'permission denied'],
]);

/** Resolves with the port, which the system picks if it is given as 0. */
export async function listen(server: Server, { host, port }: Address): Promise<number> {
  try {
    await once(server.listen({ host, port, backlog: 4096 }), 'listening');
    return (server.address() as AddressInfo).port;
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new TransportError(`cannot listen on ${host}:${port}: ${CAUSES.get(code) ?? message}`);
  }
}
