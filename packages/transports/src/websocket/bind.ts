import type { Server } from 'node:net';
import { oneLine, TransportError } from '@xstate-elect/communicate';
import type { Notify } from '../define';

const FIRST_PAUSE = 25;
const LONGEST_PAUSE = 1000;

/** A machine or a pod may get its address and its name after it starts, but so late it is a wrong setting. */
const ADDRESS_WAIT = 30_000;

/** The cause, and for how long it is retried. Any other error, such as a lack of descriptors, is retried for ever. */
const ERRORS = new Map<string, readonly [cause: string, retryFor: number]>([
  // This is how the second copy of a replica finds out.
  ['EADDRINUSE', ['the port is already in use', 0]],
  ['EACCES', ['permission denied', 0]],
  ['EINVAL', ['that is no address to listen on', 0]],
  ['EAFNOSUPPORT', ['this machine has no addresses of that kind', 0]],
  [
    'EADDRNOTAVAIL',
    ['this machine does not have that address; say where to listen with the listen option', ADDRESS_WAIT],
  ],
  ['ENOTFOUND', ['the host name is unknown', ADDRESS_WAIT]],
]);

/** Makes `server` listen, waiting out the errors that can pass. `causes` words some of them anew. Returns the way to stop. */
export function bind(
  server: Server,
  { host, port }: { host: string; port: number },
  { notify, listening, causes }: { notify: Notify; listening(): void; causes?: Readonly<Record<string, string>> },
): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let waited = 0;
  let lastReason: string | undefined;
  let stopped = false;
  const attempt = (): void => void server.listen({ host, port, backlog: 4096 });
  server.once('listening', () => (stopped ? server.close() : listening()));
  server.on('error', ({ code = '', message }: NodeJS.ErrnoException) => {
    if (stopped) return;
    const [usualCause, retryFor] = ERRORS.get(code) ?? [message, Number.POSITIVE_INFINITY];
    const cause = causes?.[code] ?? usualCause;
    const reason = server.listening ? `cannot accept: ${cause}` : oneLine(`cannot listen on ${host}:${port}: ${cause}`);
    if (!server.listening) {
      if (waited >= retryFor) return notify({ type: 'failed', error: new TransportError(reason) });
      const pause = Math.min(FIRST_PAUSE + waited, LONGEST_PAUSE);
      waited += pause;
      timer = setTimeout(attempt, pause);
      if (reason === lastReason) return;
    }
    lastReason = reason;
    notify({ type: 'dropped', from: host, reason });
  });
  attempt();
  return () => {
    stopped = true;
    clearTimeout(timer);
  };
}
