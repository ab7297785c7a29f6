import type { TransportCommand } from '@xstate-elect/communicate';
import { afterTask } from '@xstate-elect/event-loop';
import type { Notify } from '../define';
import { randomHex } from '../helpers';
import { Outbox } from '../outbox';
import type { Channel, Failure } from './channel';
import { Dialler } from './dialler';
import type { Credentials, Identity } from './handshake';
import { PeerConnection } from './peer-connection';

export interface MeshSettings {
  readonly id: string;
  readonly addresses: ReadonlyMap<string, URL>;
  readonly secret: string | undefined;
  readonly heartbeat: number;
  readonly notify: Notify;
  connect(address: URL, isRetry: boolean): Channel;
  defer(flush: () => void): void;
}

/** All the connections of one processor. Everyone dials every replica, so two replicas share two connections. */
export class Mesh {
  readonly me: Credentials;
  readonly notify: Notify;
  readonly diallers = new Map<string, Dialler>();
  readonly dialled = new Map<string, PeerConnection>();
  readonly accepted = new Map<string, PeerConnection>();
  readonly #connected = new Set<string>();
  readonly #outbox: Outbox;
  readonly #heartbeatTimer: ReturnType<typeof setInterval>;

  constructor({ id, addresses, secret, heartbeat, notify, connect, defer }: MeshSettings) {
    this.me = { id, secret, instance: randomHex(16), replica: addresses.has(id) };
    this.notify = notify;
    this.#outbox = new Outbox({ defer, notify, write: (peer, frame) => this.#route(peer)?.write(frame) });
    for (const [peer, address] of addresses) {
      if (peer === id) continue;
      const dialler = new Dialler(this.me, peer, {
        connect: (isRetry) => connect(address, isRetry),
        opened: (channel, identity) => this.join(this.dialled, channel, identity),
        failed: ({ reason, refusal, unreachable }) => {
          if (refusal) notify({ type: 'refused', peer, reason });
          else if (!unreachable) notify({ type: 'dropped', from: peer, reason });
          // The end of a connection that was up is announced as it leaves the mesh.
          if (!this.#connected.has(peer)) notify({ type: 'disconnected', peer, reason });
        },
      });
      this.diallers.set(peer, dialler);
    }
    this.#heartbeatTimer = setInterval(() => {
      for (const connection of [...this.dialled.values(), ...this.accepted.values()]) connection.beat(heartbeat);
    }, heartbeat);
  }

  dial(): void {
    for (const dialler of this.diallers.values()) dialler.dial();
  }

  send(command: TransportCommand): void {
    // A call that was refused must not go out on a connection that opens before the outbox is flushed.
    this.#outbox.post({ ...command, to: command.to.filter((peer) => this.#route(peer)) });
  }

  stop(): void {
    this.#outbox.flush();
    clearInterval(this.#heartbeatTimer);
    for (const dialler of this.diallers.values()) dialler.stop();
    for (const { channel } of [...this.accepted.values()]) channel.close();
  }

  /** Takes in a connection whose handshake is done. Returns what to call when it ends. */
  join(connections: Map<string, PeerConnection>, channel: Channel, peer: Identity): (failure?: Failure) => void {
    const connection = new PeerConnection(channel, peer, this.notify);
    connections.set(peer.id, connection);
    const holder = this.accepted.get(peer.id);
    if (holder && holder.peer.instance !== peer.instance) holder.channel.cut();
    // Deferred, because a listener may stop this transport before our caller has stored the function we return.
    afterTask(() => this.#announce(peer.id));
    return (failure) => {
      connections.delete(peer.id);
      this.#announce(peer.id, failure?.reason);
      connection.settleProbes();
    };
  }

  /**
   * A replica is the process at its address. One that only dials in under that id is sent nothing, so it can never
   * vote. Where both connections reach the same process, an answer takes the way that the question came.
   */
  #route(peer: string): PeerConnection | undefined {
    const accepted = this.accepted.get(peer);
    if (!this.diallers.has(peer)) return accepted;
    const dialled = this.dialled.get(peer);
    return dialled && accepted?.peer.instance === dialled.peer.instance && accepted.usedAt > dialled.usedAt
      ? accepted
      : dialled;
  }

  /** Another replica counts as connected once it can answer, which takes its connection as well as ours. */
  #announce(peer: string, reason?: string): void {
    const isUp = this.dialled.has(peer) && (!this.me.replica || this.accepted.has(peer));
    if (isUp === this.#connected.has(peer)) return;
    if (isUp) this.#connected.add(peer);
    else this.#connected.delete(peer);
    this.notify(isUp ? { type: 'connected', peer } : { type: 'disconnected', peer, ...(reason && { reason }) });
  }
}
