import type { EventEmitter } from 'node:events';
import type { IncomingMessage, Server } from 'node:http';
import type { Duplex } from 'node:stream';
import { Server as TlsServer } from 'node:tls';

/** Returns whether it took the upgrade. */
export type Upgrader = (request: IncomingMessage, socket: Duplex, head: Buffer) => boolean;

const placeholders = new WeakSet<object>();

/**
 * A server with no upgrade listener treats an upgrade, such as a client's offer of HTTP/2, as an ordinary request.
 * Our listener ends that, so the request is fed to the server again without the offer.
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
export function interceptUpgrades(server: Server, take: Upgrader): () => void {
  const emitter: EventEmitter = server;
  const { emit } = emitter;
  const placeholder = (): void => {};
  let active = true;
  const intercept: typeof emit = (event, ...details) => {
    if (event !== 'upgrade' || !active) return emit.call(server, event, ...details);
    const upgrade = details as Parameters<Upgrader>;
    if (take(...upgrade)) return true;
    // Only the first of our transports on this server replays, once all the others have had their look.
    const listeners = server.listeners('upgrade');
    if (listeners[0] !== placeholder || !listeners.every((listener) => placeholders.has(listener))) {
      return emit.call(server, event, ...details);
    }
    replayAsRequest(server, ...upgrade);
    return true;
  };
  placeholders.add(placeholder);
  server.on('upgrade', placeholder);
  emitter.emit = intercept;
  return () => {
    active = false;
    server.off('upgrade', placeholder);
    if (emitter.emit === intercept) emitter.emit = emit;
  };
}
