import type { AddressInfo, Server } from 'node:net';
import { bind } from '@xstate-elect/transports/websocket/bind';
import { note } from './output';
import type { Address } from './values';

const causes = {
  EADDRINUSE: 'the port is in use',
  EADDRNOTAVAIL: 'this machine has no such address; say where to listen with --listen',
};

/**
 * Resolves with the port, which the system picks if it is given as 0. It says so while it waits out an error that can
 * pass, until `stopped` settles.
 */
export const listen = (server: Server, address: Address, stopped?: Promise<unknown>): Promise<number> =>
  new Promise((resolve, reject) => {
    const stop = bind(server, address, {
      causes,
      listening: () => resolve((server.address() as AddressInfo).port),
      notify(event) {
        if (event.type === 'failed') reject(event.error);
        else if (event.type === 'dropped' && !server.listening) note(event.reason);
      },
    });
    stopped?.then(() => {
      stop();
      resolve(address.port);
    });
  });
