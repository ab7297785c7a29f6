import { type ConnectionOptions, connect, type NatsConnection } from '@nats-io/transport-node';
import { oneLine, TransportError } from '@xstate-elect/communicate';
import type { Notify } from '../define';
import { isCertificateError } from '../helpers';
import { TRANSPORT_LIMITS } from '../limits';
import { destroySocket, onDialError } from './internals';
import { watchStatus } from './status';
import { steer } from './steer';

export const natsFailure = (cause: string): TransportError => new TransportError(oneLine(`cannot use NATS: ${cause}`));

export const CONNECTION_LOST = 'the connection to NATS was lost';

/** Connecting takes up to five round trips, so a first connection that times out gets twice as long, up to this. */
const LONGEST_TIMEOUT = 20_000;

const MOST_REASONS = 32;

// Errors are told apart by name, since the user's connection may come from another copy of the client.
const isWrongOption = (error: Error): boolean => /^(InvalidArgument|Type)Error$/.test(error.name);

/** Whether it lasts until someone changes a credential, a certificate or the server's settings. */
const isRefusal = (error: NodeJS.ErrnoException): boolean =>
  /^(Authorization|UserAuthenticationExpired)Error$/.test(error.name) ||
  isCertificateError(error) ||
  /does not support|doesn't exist/.test(error.message);

export interface ConnectionHost {
  readonly notify: Notify;
  /** The other replicas, all of which are out of reach while NATS is. */
  peers(): readonly string[];
  /** Each attempt to connect that fails. */
  failed(reason: string, isRefusal: boolean): void;
  opened(connection: NatsConnection): void;
}

/** Connects, however long a server takes to appear or to let us in. Returns the way to close it or give up. */
export function openConnection(given: ConnectionOptions, host: ConnectionHost): () => void {
  const { peers, notify, failed, opened } = host;
  const { options, avoidCurrent } = steer(given);
  let { timeout = TRANSPORT_LIMITS.handshakeTime } = options;
  let connection: NatsConnection | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  /** Each is reported once in an outage, though several servers may take turns to give theirs. */
  const reported = new Set<string>();
  let wasRefused = false;
  let stopped = false;

  function report(error: Error): void {
    // Settings that have worked before are not wrong, so calls then wait instead of failing.
    const type = !connection && isRefusal(error) ? 'refused' : 'disconnected';
    const reason = natsFailure(error.message).message;
    failed(reason, type === 'refused');
    if (reported.has(error.message) || reported.size >= MOST_REASONS) return;
    reported.add(error.message);
    notify({ type: 'dropped', from: 'NATS', reason: `cannot connect: ${error.message}` });
    wasRefused ||= type === 'refused';
    for (const peer of peers()) notify({ type, peer, reason });
  }

  function retry(error: Error): void {
    if (stopped) return;
    if (isWrongOption(error)) {
      notify({ type: 'failed', error: natsFailure(error.message) });
      return;
    }
    if (error.name === 'TimeoutError') timeout = Math.max(timeout, Math.min(2 * timeout, LONGEST_TIMEOUT));
    timer = setTimeout(attempt, 250 + Math.random() * 250);
    report(error);
  }

  function adopt(made: NatsConnection): void {
    connection = made;
    reported.clear();
    onDialError(made, report);
    watchStatus(made, ({ type }) => {
      if (type === 'reconnect') reported.clear();
      if (type !== 'staleConnection') return;
      avoidCurrent();
      destroySocket(made);
    });
    // Only `connected` ends a refusal, and a replica that is down would never cause one.
    for (const type of wasRefused ? (['connected', 'disconnected'] as const) : []) {
      for (const peer of peers()) notify({ type, peer });
    }
    if (!stopped) opened(made);
  }

  // The client closes for good if an authenticator throws, as one that reads a file or asks a service may.
  const authenticator = [options.authenticator ?? []].flat().map((authenticate) => (nonce?: string) => {
    try {
      return authenticate(nonce);
    } catch (error) {
      report(error instanceof Error ? error : new Error(String(error)));
      // With no credentials at all, a server might let us into its anonymous account.
      return { auth_token: 'unavailable' };
    }
  });

  function attempt(): void {
    connect({ ...options, authenticator, timeout }).then((made) => (stopped ? made.close() : adopt(made)), retry);
  }

  attempt();
  return () => {
    stopped = true;
    clearTimeout(timer);
    if (!connection) return;
    const close = (): void => {
      clearTimeout(timer);
      void connection?.close();
    };
    timer = setTimeout(close, TRANSPORT_LIMITS.flushTime);
    connection.flush().then(close, close);
  };
}
