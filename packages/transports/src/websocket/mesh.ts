import type { Peer, TransportCommand } from '@xstate-elect/communicate';
import { afterTask } from '@xstate-elect/event-loop';
import type { Notify } from '../define';
import { randomHex } from '../helpers';
import { Outbox } from '../outbox';
import { type Channel, cannotOpen, type Failure } from './channel';
import { Dialler } from './dialler';
import { Finder, type FinderSettings } from './finder';
import { type Credentials, type Identity, isMisdialled } from './handshake';
import { PeerConnection } from './peer-connection';
import { readAddress } from './settings';

export interface MeshSettings extends Omit<FinderSettings, 'me'> {
  readonly id: string;
  readonly address: string | undefined;
  readonly peers: readonly Peer[];
  readonly secret: string | undefined;
  readonly heartbeat: number;
  connect(address: URL, isRetry: boolean): Channel;
  defer(flush: () => void): void;
}

interface Listing {
  readonly address: string;
  /** There is none for an address that cannot be dialled. */
  dialler?: Dialler;
}

const REPLACED: Failure = { reason: 'another process has its address now', unreachable: true };

/** All the connections of one processor. It dials every listed peer, so two that list each other share two. */
export class Mesh {
  readonly me: Credentials;
  readonly notify: Notify;
  readonly listed = new Map<string, Listing>();
  readonly dialled = new Map<string, PeerConnection>();
  readonly accepted = new Map<string, PeerConnection>();
  readonly #connected = new Set<string>();
  readonly #outbox: Outbox;
  readonly #finder: Finder;
  readonly #heartbeatTimer: ReturnType<typeof setInterval>;
  readonly #connect: MeshSettings['connect'];
  readonly #hasJoin: boolean;
  #isDialling = false;

  constructor({ id, address, peers, join, secret, heartbeat, notify, connect, resolve, defer }: MeshSettings) {
    this.me = { id, secret, instance: randomHex(16), replica: address !== undefined, address: address ?? '' };
    this.notify = notify;
    this.#connect = connect;
    this.#hasJoin = join.length > 0;
    this.#finder = new Finder({ me: this.me, join, notify, resolve });
    this.#outbox = new Outbox({ defer, notify, write: (peer, frame) => this.#write(peer, frame) });
    this.setPeers(peers);
    this.#heartbeatTimer = setInterval(() => {
      for (const connection of [...this.dialled.values(), ...this.accepted.values()]) connection.beat(heartbeat);
    }, heartbeat);
  }

  dial(): void {
    this.#isDialling = true;
    for (const { dialler } of this.listed.values()) dialler?.dial();
  }

  setPeers(peers: readonly Peer[]): void {
    const wanted = new Map(peers.map(({ id, address }) => [id, address]));
    const outdated = [...this.listed].filter(([id, { address }]) => wanted.get(id) !== address);
    if (outdated.length > 0) this.#outbox.flush();
    for (const [id, { dialler }] of outdated) {
      this.listed.delete(id);
      if (!wanted.has(id)) {
        this.#connected.delete(id);
        this.accepted.get(id)?.release('send');
      }
      dialler?.stop();
    }
    for (const [id, address] of wanted) if (!this.listed.has(id)) this.#list(id, address);
  }

  find(): void {
    this.#finder.find();
  }

  send(command: TransportCommand): void {
    // A call that was refused must not go out on a connection that opens before the outbox is flushed.
    this.#outbox.post({ ...command, to: command.to.filter((peer) => this.#route(peer) ?? this.#unconfirmed(peer)) });
  }

  stop(): void {
    this.#finder.stop();
    this.#outbox.flush();
    clearInterval(this.#heartbeatTimer);
    for (const { dialler } of this.listed.values()) dialler?.stop();
    for (const { channel } of [...this.accepted.values()]) channel.close();
  }

  /** Takes in a connection whose handshake is done. Returns what to call when it ends. */
  join(connections: Map<string, PeerConnection>, channel: Channel, peer: Identity): (failure?: Failure) => void {
    const connection = new PeerConnection(channel, peer, this.notify);
    connections.set(peer.id, connection);
    const holder = this.accepted.get(peer.id);
    if (holder && holder.peer.instance !== peer.instance) holder.channel.cut();
    else holder?.release('send');
    // Deferred, because a listener may stop this transport before our caller has stored the function we return.
    afterTask(() => this.#announce(peer.id));
    return (failure) => {
      connections.delete(peer.id);
      this.#announce(peer.id, failure?.reason);
      connection.settleProbes();
    };
  }

  /** With `join`, a new process often gets the address of one that has gone. That is nobody's wrong setting. */
  isReusedAddress(failure: Failure): boolean {
    return this.#hasJoin && isMisdialled(failure);
  }

  #list(peer: string, address: string): void {
    const listing: Listing = { address };
    this.listed.set(peer, listing);
    try {
      const url = readAddress(peer, address);
      const dialler = new Dialler(this.me, peer, {
        connect: (isRetry) => this.#connect(url, isRetry),
        opened: (channel, identity) => this.join(this.dialled, channel, identity),
        failed: (failure, isNews) => {
          this.accepted.get(peer)?.release('discard');
          if (isNews) this.#report(peer, this.isReusedAddress(failure) ? REPLACED : failure);
        },
      });
      if (this.#isDialling) dialler.dial();
      listing.dialler = dialler;
    } catch (error) {
      this.#report(peer, cannotOpen(error as Error));
    }
  }

  #report(peer: string, { reason, refusal, unreachable }: Failure): void {
    if (refusal) this.notify({ type: 'refused', peer, reason });
    else if (!unreachable) this.notify({ type: 'dropped', from: peer, reason });
    // The end of a connection that was up is announced as it leaves the mesh.
    if (this.listed.has(peer) && !this.#connected.has(peer)) this.notify({ type: 'disconnected', peer, reason });
  }

  #write(peer: string, frame: string): void {
    const route = this.#route(peer);
    if (route) route.write(frame);
    else this.#unconfirmed(peer)?.hold(frame);
  }

  /** The connection of a listed peer that has dialled in, while our own dial has yet to show that it is that peer. */
  #unconfirmed(peer: string): PeerConnection | undefined {
    return this.listed.get(peer)?.dialler?.isHopeful ? this.accepted.get(peer) : undefined;
  }

  /**
   * A replica is the process at its address. One that only dials in under that id is sent nothing, so it can never
   * vote. Where both connections reach the same process, an answer takes the way that the question came.
   */
  #route(peer: string): PeerConnection | undefined {
    const accepted = this.accepted.get(peer);
    if (!this.listed.has(peer)) return accepted;
    const dialled = this.dialled.get(peer);
    return dialled && accepted?.peer.instance === dialled.peer.instance && accepted.usedAt > dialled.usedAt
      ? accepted
      : dialled;
  }

  #announce(peer: string, reason?: string): void {
    const isUp = this.dialled.has(peer);
    if (isUp === this.#connected.has(peer)) return;
    if (isUp) this.#connected.add(peer);
    else this.#connected.delete(peer);
    this.notify(isUp ? { type: 'connected', peer } : { type: 'disconnected', peer, ...(reason && { reason }) });
  }
}
