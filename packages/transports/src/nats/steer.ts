import { isIP } from 'node:net';
import { checkServerIdentity, type PeerCertificate } from 'node:tls';
import type { ConnectionOptions, Server } from '@nats-io/transport-node';

/** Corrects two choices of the client: which server it dials after a silent one, and how it checks an IP address. */
export function steer(options: ConnectionOptions): { options: ConnectionOptions; avoidCurrent(): void } {
  let current: Server | undefined;
  let avoided: Server | undefined;
  const reconnectToServer: ConnectionOptions['reconnectToServer'] = (pool, info) => {
    const choice = options.reconnectToServer?.(pool, info) ?? pool.find(({ listen }) => listen !== avoided?.listen);
    avoided = undefined;
    current = (choice && 'server' in choice ? choice.server : choice) ?? pool[0];
    return choice ?? null;
  };
  // The client gives TLS no name for an IP address, and Node then checks the certificate against "localhost".
  const checkIdentity = (name: string, certificate: PeerCertificate): Error | undefined => {
    const mismatch = checkServerIdentity(name, certificate);
    const address = current?.hostname ?? '';
    if (name !== 'localhost' || !isIP(address)) return mismatch;
    return !mismatch && /^(127\.|::1$)/.test(address) ? undefined : checkServerIdentity(address, certificate);
  };
  const tls = options.tls && { checkServerIdentity: checkIdentity, ...options.tls };
  return {
    options: { ...options, ...(tls && { tls }), reconnectToServer, waitOnFirstConnect: false },
    avoidCurrent() {
      avoided = current;
    },
  };
}
