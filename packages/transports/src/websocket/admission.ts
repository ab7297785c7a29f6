import { quote } from '@xstate-elect/communicate';
import { idInUse } from '../helpers';
import { TRANSPORT_LIMITS } from '../limits';
import type { Channel, Failure } from './channel';
import { hasSpareDescriptors } from './descriptors';
import { type Identity, limitHandshake, refuse, respond } from './handshake';
import type { Mesh } from './mesh';

/** How long the holder of an id has to show that it lives, when another process claims that id. */
const PROBE_TIME = 2000;

const TOO_MANY = `disconnected: more than the limit of ${TRANSPORT_LIMITS.handshakes} connections await a handshake`;

/** Decides which of the connections that reach a replica become its peers. */
export class Admission {
  readonly #mesh: Mesh;
  readonly #mostGuests: number;
  readonly #handshakes = new Set<Channel>();
  readonly #guests = new Set<Channel>();
  /** Unlisted processors that listen. They have room of their own, since one may vote in a list that we lack. */
  readonly #candidates = new Set<Channel>();

  constructor(mesh: Mesh, mostGuests: number) {
    this.#mesh = mesh;
    this.#mostGuests = mostGuests;
  }

  /** `source` names the connection in reports until its peer has proved an id. */
  accept(channel: Channel, source: string): void {
    // The oldest goes, so that idle connections cannot lock out a peer whose handshake takes milliseconds.
    const [oldest] = this.#handshakes;
    if (this.#handshakes.size >= TRANSPORT_LIMITS.handshakes) oldest?.cut({ reason: TOO_MANY });
    this.#handshakes.add(channel);
    const clearDeadline = limitHandshake(channel);
    let from = source;
    let leave: ((failure?: Failure) => void) | undefined;
    channel.onEnd = (failure) => {
      clearDeadline();
      this.#handshakes.delete(channel);
      leave?.(failure);
      if (!failure || failure.unreachable || this.#mesh.isReusedAddress(failure)) return;
      this.#mesh.notify({ type: 'dropped', from, reason: failure.reason });
    };
    respond(channel, this.#mesh.me, (peer, welcome) => {
      from = peer.id;
      clearDeadline();
      this.#decide(channel, peer, () => {
        this.#handshakes.delete(channel);
        welcome();
        leave = this.#join(channel, peer);
      });
    });
  }

  stop(): void {
    for (const channel of [...this.#handshakes]) channel.cut();
  }

  #decide(channel: Channel, peer: Identity, admit: () => void): void {
    if (channel.ended) return;
    const { me, listed, dialled, accepted } = this.#mesh;
    const inUse = idInUse(peer.id);
    const isReplica = listed.has(peer.id);
    const holder = [dialled.get(peer.id), accepted.get(peer.id)].find(
      (connection) => connection && connection.peer.instance !== peer.instance,
    );
    if (peer.id === me.id) refuse(channel, inUse);
    else if (isReplica && !peer.replica) {
      refuse(channel, `its replica list holds ${quote(peer.id)}, so no guest may take that id`);
    } else if (holder) {
      holder.probe(PROBE_TIME, () => {
        if (holder.channel.ended) this.#decide(channel, peer, admit);
        else if (!channel.ended) refuse(channel, inUse);
      });
    } else if (accepted.has(peer.id)) {
      // The same process again: it has given up on its last connection before we noticed.
      accepted.get(peer.id)?.channel.cut();
      this.#decide(channel, peer, admit);
    } else if (isReplica) admit();
    else if (this.#roomOf(peer) === this.#guests && this.#guests.size >= this.#mostGuests) {
      refuse(channel, `it serves its limit of ${this.#mostGuests} guests`);
    } else if (!hasSpareDescriptors()) refuse(channel, 'it has too few file descriptors left for another guest');
    else admit();
  }

  #roomOf({ id, replica }: Identity): Set<Channel> | undefined {
    if (this.#mesh.listed.has(id)) return undefined;
    return replica && this.#candidates.size < TRANSPORT_LIMITS.addresses ? this.#candidates : this.#guests;
  }

  #join(channel: Channel, peer: Identity): (failure?: Failure) => void {
    const room = this.#roomOf(peer)?.add(channel);
    const leave = this.#mesh.join(this.#mesh.accepted, channel, peer);
    this.#mesh.listed.get(peer.id)?.dialler?.dial();
    return (failure) => {
      room?.delete(channel);
      leave(failure);
    };
  }
}
