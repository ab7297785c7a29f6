import { createSecureContext, type SecureContextOptions } from 'node:tls';
import { check, InvalidInputError, oneLine, type Transport, warnOfUnknown } from '@xstate-elect/communicate';
import { afterTurn } from '@xstate-elect/event-loop';
import { defineFollowingTransport } from './define';
import { TRANSPORT_LIMITS } from './limits';
import { Admission } from './websocket/admission';
import { checkListenOptions, type ListenOptions, listen } from './websocket/listener';
import { Mesh } from './websocket/mesh';
import { connect } from './websocket/node-channel';
import { createResolver } from './websocket/resolver';
import { checkDialOptions, type DialOptions, readPlaces } from './websocket/settings';

export interface WebSocketTransportOptions extends DialOptions, ListenOptions {
  /** How many guests a replica serves at once. 10,000 by default. */
  readonly maxGuests?: number;
}

function checkTls(tls: SecureContextOptions): void {
  try {
    createSecureContext(tls);
  } catch (error) {
    // Node's own argument errors quote the value, which may be a key.
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code?.startsWith('ERR_INVALID_ARG') ? 'one has the wrong type' : oneLine(message);
    throw new InvalidInputError(`the tls options cannot be used (cert, key and ca are PEM text, not paths): ${cause}`);
  }
}

/** Direct connections. A processor that has an address listens there, and everyone dials every replica. */
export function webSocketTransport(options: WebSocketTransportOptions = {}): Transport {
  warnOfUnknown('webSocketTransport', options, [
    'secret',
    'heartbeat',
    'maxGuests',
    'tls',
    'server',
    'listen',
    'path',
    'origins',
  ]);
  const { secret, heartbeat } = checkDialOptions(options);
  const { tls, maxGuests = TRANSPORT_LIMITS.guests } = options;
  checkListenOptions(options);
  check(Number.isSafeInteger(maxGuests) && maxGuests >= 0, 'maxGuests must be a whole number');
  if (tls) checkTls(tls);

  return defineFollowingTransport((input, notify) => {
    const { address, peers, join } = readPlaces(input);
    // A replica dials only once it listens, so one that cannot have its port disturbs nobody.
    const stopListening =
      address === undefined
        ? undefined
        : listen(options, {
            address: new URL(address),
            notify,
            hasSecret: secret !== undefined,
            listening() {
              mesh.dial();
              notify({ type: 'claimed' });
            },
            accept: (channel, source) => admission.accept(channel, source),
          });
    const mesh: Mesh = new Mesh({
      id: input.id,
      address,
      peers,
      join,
      secret,
      heartbeat,
      notify,
      connect: (url, isRetry) => connect(url, { tls, join, isRetry }),
      resolve: createResolver((url, name) => connect(url, { tls, join, name })),
      defer: afterTurn,
    });
    const admission = new Admission(mesh, maxGuests);
    if (address) notify({ type: 'claiming' });
    else mesh.dial();
    return {
      send: (command) => mesh.send(command),
      setPeers: (next) => mesh.setPeers(next),
      find: () => mesh.find(),
      stop() {
        stopListening?.();
        admission.stop();
        mesh.stop();
      },
    };
  });
}
