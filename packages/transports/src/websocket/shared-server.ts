import type { EventEmitter } from 'node:events';
import type { IncomingMessage, Server } from 'node:http';
import type { Duplex } from 'node:stream';
import { Server as TlsServer } from 'node:tls';

type Upgrade = [request: IncomingMessage, socket: Duplex, head: Buffer];
type Predicate = (request: IncomingMessage) => boolean;

export interface Upgrader {
  readonly wants: Predicate;
  take(...upgrade: Upgrade): void;
}

/** Marks the listener that each of our transports adds, in a way that every copy of this package can read. */
const WANTS = Symbol.for('xstate-elect.wantsUpgrade');

const listenersOf = (server: Server) => server.listeners('upgrade') as { [WANTS]?: Predicate }[];
const appListens = (server: Server): boolean => listenersOf(server).some((listener) => !listener[WANTS]);

/**
 * A server with no upgrade listener treats an upgrade, such as a client's offer of HTTP/2, as an ordinary request.
 * Our listener ends that. Where the server has no `shouldUpgradeCallback` to prevent it, as in Node 20, the request is
 * fed to the server again without the offer.
 */
function replayAsRequest(server: Server, request: IncomingMessage, socket: Duplex, head: Buffer): void {
  const lines = [`${request.method} ${request.url} HTTP/${request.httpVersion}`];
  for (let at = 0; at < request.rawHeaders.length; at += 2) {
    const [name, value] = request.rawHeaders.slice(at, at + 2);
    if (name?.toLowerCase() !== 'upgrade') lines.push(`${name}: ${value}`);
  }
  socket.unshift(Buffer.concat([Buffer.from(`${lines.join('\r\n')}\r\n\r\n`, 'latin1'), head]));
  server.emit(server instanceof TlsServer ? 'secureConnection' : 'connection', socket);
}

/**
 * Takes our upgrades before the server's listeners see them, since most WebSocket libraries destroy an upgrade that
 * they do not know. Returns the way to undo it.
 */
export function interceptUpgrades(server: Server & { shouldUpgradeCallback?: Predicate }, upgrader: Upgrader) {
  const emitter: EventEmitter = server;
  const { emit } = emitter;
  const { shouldUpgradeCallback: appWants } = server;
  const placeholder = Object.assign((): void => {}, { [WANTS]: upgrader.wants });
  let active = true;
  const intercept: typeof emit = (event, ...details) => {
    if (event !== 'upgrade' || !active) return emit.call(server, event, ...details);
    const upgrade = details as Upgrade;
    if (upgrader.wants(upgrade[0])) upgrader.take(...upgrade);
    // Only the first of our transports on this server replays, once all the others have had their look.
    else if (listenersOf(server)[0] !== placeholder || appListens(server)) return emit.call(server, event, ...details);
    else if (appWants) upgrade[1].destroy();
    else replayAsRequest(server, ...upgrade);
    return true;
  };
  const shouldUpgrade: Predicate = (request) =>
    listenersOf(server).some((listener) => listener[WANTS]?.(request)) ||
    (appListens(server) && !!appWants?.call(server, request));
  server.on('upgrade', placeholder);
  emitter.emit = intercept;
  if (appWants) server.shouldUpgradeCallback = shouldUpgrade;
  return (): void => {
    active = false;
    server.off('upgrade', placeholder);
    if (emitter.emit === intercept) emitter.emit = emit;
    if (server.shouldUpgradeCallback === shouldUpgrade) server.shouldUpgradeCallback = appWants;
  };
}
