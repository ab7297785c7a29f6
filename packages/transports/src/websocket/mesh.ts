import type { TransportCommand } from '@xstate-elect/communicate';
import type { Notify } from '../define';
import { randomHex } from '../helpers';
import { Outbox } from '../outbox';
import type { Channel } from './channel';
import { Dialler } from './dialler';
import type { Credentials, Identity } from './handshake';
import { PeerConnection } from './peer-connection';

export interface MeshSettings {
  readonly id: string;
  readonly addresses: ReadonlyMap<string, URL>;
  readonly secret: string | undefined;
  readonly heartbeat: number;
  readonly notify: Notify;
  connect(address: URL): Channel;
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
        connect: () => connect(address),
        opened: (channel, identity) => this.join(this.dialled, channel, identity),
        failed: ({ reason, refusal }) =>
          notify(refusal ? { type: 'refused', peer, reason } : { type: 'dropped', from: peer, reason }),
      });
      this.diallers.set(peer, dialler);
    }
    this.#heartbeatTimer = setInterval(() => {
      for (const connection of [...this.dialled.values(), ...this.accepted.values()]) connection.beat();
    }, heartbeat);
  }

  dial(): void {
    for (const dialler of this.diallers.values()) dialler.dial();
  }

  send(command: TransportCommand): void {
    this.#outbox.post(command);
  }

  stop(): void {
    this.#outbox.flush();
    clearInterval(this.#heartbeatTimer);
    for (const dialler of this.diallers.values()) dialler.stop();
    for (const { channel } of [...this.accepted.values()]) channel.close();
  }

  /** Takes in a connection whose handshake is done. Returns what to call when it ends. */
  join(connections: Map<string, PeerConnection>, channel: Channel, peer: Identity): () => void {
    const connection = new PeerConnection(channel, peer, this.notify);
    connections.set(peer.id, connection);
    const holder = this.accepted.get(peer.id);
    if (holder && holder.peer.instance !== peer.instance) holder.channel.cut();
    // Deferred, because a listener may stop this transport before our caller has stored the function we return.
    queueMicrotask(() => this.#announce(peer.id));
    return () => {
      connections.delete(peer.id);
      this.#announce(peer.id);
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
  #announce(peer: string): void {
    const isUp = this.dialled.has(peer) && (!this.me.replica || this.accepted.has(peer));
    if (isUp === this.#connected.has(peer)) return;
    if (isUp) this.#connected.add(peer);
    else this.#connected.delete(peer);
    this.notify({ type: isUp ? 'connected' : 'disconnected', peer });
  }
}
