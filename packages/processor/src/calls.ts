import {
  type Call,
  type CallEvent,
  ClusterChangedError,
  describeSetup,
  LIMITS,
  type Message,
  oneLine,
  type Question,
  RefusedError,
  type ReplicaList,
  type Reply,
  type Request,
  type Spaces,
  stamp,
  type Timing,
  UNFOUND,
} from '@xstate-elect/communicate';
import { CallWindow } from './call-window';
import type { ProcessorEvent } from './events';
import { OpenCall } from './open-call';
import type { Settings } from './options';
import { Reachability } from './reachability';
import { FIRST_PAUSE, Resends } from './resends';
import { RoundTrips } from './round-trips';
import { Witnesses } from './witnesses';

export interface CallsOwner {
  readonly spaces: Spaces;
  /** Whether the processor has been ready and is not stopping, so that it has a quorum to lose. */
  isReady(): boolean;
  send(to: readonly string[], message: Message): void;
  report(event: ProcessorEvent): void;
  /** A quorum has named this cluster. `isChange`: an earlier quorum named another. */
  onCluster(cluster: string, isChange: boolean): void;
}

/** After a blocked event loop a timer can fire before the replies are read, so one long pause shows nothing. */
const PAUSES_BEFORE_LOSS = 3;
const PING: Question = { space: 'cluster', key: '', body: { op: 'ping' } };

/** The caller's end of the wire: it sends each question in its turn, and routes each reply to its own call. */
export class Calls {
  /** The replica that was the first to answer the last call. */
  quickest: string | undefined;
  readonly #settings: Settings;
  readonly #owner: CallsOwner;
  #replicas: ReplicaList;
  #setup: string;
  /** The cluster of a list that has changed. A configured list may serve one cluster after another. */
  #listedCluster: string | undefined;
  readonly #prefix: string;
  readonly #open = new Set<OpenCall>();
  /** The open calls that have left, by their ids. */
  readonly #sent = new Map<string, OpenCall>();
  readonly #window = new CallWindow<OpenCall>();
  /** The replicas that the transport says will not talk to this processor, with the reason. */
  readonly #barred = new Map<string, string>();
  /** The reason that was last reported for each replica's refusal. */
  readonly #refusals = new Map<string, string>();
  readonly #witnesses: Witnesses;
  readonly #trips: RoundTrips;
  readonly #resends: Resends;
  readonly #reach: Reachability;
  #probe: Call | undefined;
  #serial = 0;
  /** Whether free places will be filled before the present step ends. */
  #willAdmit = false;
  #admission: unknown;

  constructor(settings: Settings, owner: CallsOwner) {
    const { replicas, clock } = settings;
    this.#settings = settings;
    this.#owner = owner;
    this.#replicas = replicas;
    this.#setup = describeSetup(settings.protocol, replicas.ids);
    this.#prefix = `${settings.newId()}.`;
    this.#witnesses = new Witnesses(replicas);
    this.#trips = new RoundTrips(replicas, clock);
    this.#resends = new Resends(this.#trips, settings.random);
    this.#reach = new Reachability(replicas, clock, this.#trips);
  }

  get cluster(): string | undefined {
    return this.#witnesses.cluster;
  }

  get floor(): number | undefined {
    return this.#witnesses.floor;
  }

  get roundTrip(): number {
    return this.#trips.slowest;
  }

  /** Whether no quorum has answered yet, or lately. */
  get isAdrift(): boolean {
    return this.cluster === undefined || this.#reach.isLost;
  }

  /** Asks this list whatever is open. Each call gets a new id, so that no answer under the old list counts. */
  follow(replicas: ReplicaList, cluster: string): void {
    const open = [...this.#open];
    this.#replicas = replicas;
    this.#setup = describeSetup(this.#settings.protocol, replicas.ids);
    this.#listedCluster = replicas.epoch > 0 ? cluster : undefined;
    this.#sent.clear();
    this.#trips.follow(replicas);
    this.#reach.follow(replicas);
    this.#resends.keepOnly(replicas.ids);
    for (const known of [this.#barred, this.#refusals])
      for (const id of known.keys()) if (!replicas.has(id)) known.delete(id);
    if (!replicas.has(this.quickest ?? '')) this.quickest = undefined;
    for (const call of open) {
      call.request = this.#request(call.request);
      call.cluster = undefined;
      // Its listener's list of those that have answered is out of date.
      call.isSplit = true;
    }
    if (this.#witnesses.follow(replicas, cluster)) this.#enterCluster(true);
    this.abort(
      new RefusedError('the replica list has changed meanwhile'),
      open.filter(({ among }) => among),
    );
    for (const call of open) {
      const hasLeft = call.serial > 0 && call.request.call === undefined;
      if (hasLeft && this.#open.has(call) && !this.#window.isWaiting(call)) this.#send(call);
    }
  }

  open(question: Question, listener: (event: CallEvent) => void, timing: Timing): Call {
    const call = new OpenCall(this.#request(question), listener, timing, this.#settings.clock, this.#onTime);
    this.#open.add(call);
    if (call.isUrgent || question.space === 'cluster' || this.#window.enter(call)) this.#send(call);
    else if (this.#window.waiting <= LIMITS.waiting) call.wait();
    else this.abort(new RefusedError(`too many calls at once: at most ${LIMITS.waiting} may wait their turn`), [call]);
    return { repeat: (answered) => this.#repeat(call, answered), close: () => void this.#close(call) };
  }

  isOpen(call: string): boolean {
    return this.#sent.has(call);
  }

  tell(question: Question, to = this.#replicas.ids): void {
    this.#owner.send(to, this.#request(question));
  }

  /** A replica can be reached again: it gets every question that is in flight now. */
  askAgain(peer: string): void {
    this.#barred.delete(peer);
    if (this.#replicas.has(peer)) this.#trips.noteBack(peer);
    this.#resends.noteBack(peer);
    for (const call of this.#sentTo(peer)) if (!this.#window.isWaiting(call)) this.#ask(call, [peer]);
    if (this.#reach.isLost && this.#replicas.has(peer)) this.#probeQuorum();
  }

  noteConnected(peer: string): void {
    this.#refusals.delete(peer);
    this.#reach.reasons.delete(peer);
    if (this.#replicas.has(peer) || this.#sentTo(peer).length > 0) this.askAgain(peer);
  }

  noteDisconnected(peer: string, reason: string | undefined): void {
    const isListed = this.#replicas.has(peer);
    if (reason && (isListed || this.#sentTo(peer).length > 0)) this.#reach.reasons.set(peer, reason);
    if (isListed && !this.#reach.isLost) this.#probeQuorum();
  }

  /** Why the search for a cluster has come to nothing so far. */
  noteUnfound(reason: string): void {
    if (this.#replicas.ids.length === 0) this.#reach.reasons.set(UNFOUND, reason);
  }

  noteBarred(peer: string, reason: string): void {
    this.#reportRefusal(peer, oneLine(reason));
    if (!this.#replicas.has(peer)) return;
    this.#barred.set(peer, reason);
    for (const call of this.#sentTo(peer)) this.#ask(call, [peer]);
  }

  receive(from: string, reply: Reply): void {
    const wasWilling = this.#willAdmit;
    this.#willAdmit = true;
    this.#hear(from, reply);
    if (!wasWilling) this.#admit();
  }

  abort(error: unknown, calls = [...this.#open]): void {
    for (const call of calls.filter((one) => this.#close(one))) call.listener({ type: 'aborted', error });
  }

  #hear(from: string, reply: Reply): void {
    const { verdict, body, cluster, lives } = reply;
    const at = stamp(this.#settings.clock);
    this.#witnesses.noteFloor(reply);
    if (reply.call.startsWith(this.#prefix)) this.#noteProgress(from, reply, at.mono);
    const call = this.#sent.get(reply.call);
    const replicas = call?.among ?? this.#replicas;
    const { epoch } = replicas;
    if (!replicas.has(from)) return;
    if (!call) {
      // Half of an even list can decline a call, so the calls of a follower may all end before a quorum has answered.
      const isFirstNews = this.cluster === undefined && cluster === (this.#listedCluster ?? cluster);
      if (isFirstNews && this.#witnesses.noteCluster(from, reply)) this.#enterCluster(false);
      return;
    }
    const { space, body: question } = call.request;
    if (verdict === 'refused') {
      const reason = typeof body === 'string' ? oneLine(body.slice(0, 500)) : 'no reason given';
      this.#reportRefusal(from, reason);
      call.listener({ type: 'answer', replicas, from, verdict, body: reason, epoch, sentAt: call.sentAt, at });
      return;
    }
    if (verdict !== 'foreign' && !this.#owner.spaces.get(space)?.isAnswer(question, verdict, body)) {
      this.#owner.report({ type: 'message.dropped', from, reason: 'malformed reply' });
      return;
    }
    const before = this.cluster;
    const isListed = replicas === this.#replicas;
    if (isListed && this.#witnesses.noteCluster(from, reply)) this.#enterCluster(before !== undefined);
    // An empty replica must hear of a new cluster before that has a quorum, since it may be needed for one.
    const isOurs = space === 'cluster' || cluster === undefined || cluster === (this.cluster ?? cluster);
    if (isListed && call.cluster === undefined) this.quickest = from;
    call.cluster ??= cluster;
    if (!isOurs || (cluster !== undefined && cluster !== call.cluster)) call.isSplit = true;
    if (verdict === 'foreign' || !isOurs || !this.#open.has(call)) return;
    call.listener({ type: 'answer', replicas, from, verdict, body, cluster, epoch, lives, sentAt: call.sentAt, at });
  }

  #noteProgress(from: string, reply: Reply, now: number): void {
    const serial = Number.parseInt(reply.call.slice(this.#prefix.length), 36);
    this.#resends.noteReply(from, serial, this.#sent.get(reply.call), now);
    if (!this.#replicas.has(from)) return;
    this.#trips.noteReply(from, serial, now);
    if (reply.cluster && this.#reach.noteVoter(from, now)) this.#owner.report({ type: 'quorum.regained' });
  }

  #request({ space, key, body }: Question): Request {
    const epoch = this.#settings.followsList ? this.#replicas.epoch : undefined;
    const cluster = this.#listedCluster ?? this.cluster;
    return { type: 'request', call: undefined, setup: this.#setup, epoch, cluster, space, key, body };
  }

  #listOf(call: OpenCall): ReplicaList {
    return call.among ?? this.#replicas;
  }

  #sentTo(peer: string): OpenCall[] {
    return [...this.#sent.values()].filter((call) => this.#listOf(call).has(peer));
  }

  #send(call: OpenCall): void {
    const now = call.serial === 0 ? call.leftAt : this.#settings.clock.now();
    call.serial = ++this.#serial;
    call.request.call = this.#prefix + call.serial.toString(36);
    call.placedAt = now;
    call.pause = Math.min(FIRST_PAUSE, call.pace);
    call.wait(call.pause);
    this.#sent.set(call.request.call, call);
    this.#trips.noteSent(call.serial, now);
    const peers = this.#listOf(call).ids.filter((peer) => this.#resends.maySend(peer, now));
    this.#ask(call, peers);
  }

  #repeat(call: OpenCall, answered: readonly string[]): void {
    if (!this.#sent.has(call.request.call ?? '') || this.#window.isWaiting(call)) return;
    const replicas = this.#listOf(call);
    const now = this.#settings.clock.now();
    // An answer may be from a cluster that is gone, and its replica needed for a quorum of the new one.
    const settled = call.isSplit ? [] : answered;
    const peers = replicas.without(settled).filter((peer) => this.#resends.mayResend(peer, call, now));
    if (peers.length === 0) return;
    this.#trips.noteResent(call.serial);
    this.#ask(call, peers);
  }

  #ask(call: OpenCall, peers: readonly string[]): void {
    const now = this.#settings.clock.now();
    call.askedAfter = this.#serial;
    for (const peer of peers) this.#resends.noteSent(peer, now);
    this.#owner.send(peers, call.request);
    for (const [peer, reason] of this.#barred) {
      if (peers.includes(peer))
        this.receive(peer, { type: 'reply', call: call.request.call ?? '', verdict: 'refused', body: reason });
    }
  }

  readonly #onTime = (call: OpenCall): void => {
    const replicas = this.#listOf(call);
    const now = this.#settings.clock.now();
    const overdue = call.isOverdue;
    // Most calls end within the shortest pause, so the real length of the first is worked out only now.
    const first = call.pauses === 0 && call.pause === FIRST_PAUSE ? this.#resends.pauseAfter(0, call.pace) : 0;
    if (!overdue && first > call.pause) {
      call.pause = first;
      call.wait(Math.max(0, call.leftAt + first - now));
      return;
    }
    const isLost =
      replicas === this.#replicas &&
      call.pauses >= PAUSES_BEFORE_LOSS &&
      this.#owner.isReady() &&
      this.#reach.noteSilence(call.leftAt);
    // A call that cannot finish must not keep its place for good. One that is merely slow is still on the link.
    const isStuck =
      now - call.placedAt >= this.#reach.patience && !replicas.ids.some((id) => this.#resends.isBusy(id, call, now));
    if (!overdue && isStuck && this.#window.giveWay(call)) {
      call.wait();
      this.#admitSoon();
    } else this.#endPause(call, overdue);
    if (isLost) this.#owner.report({ type: 'quorum.lost' });
  };

  #endPause(call: OpenCall, overdue: boolean): void {
    const pauses = ++call.pauses;
    call.listener({
      type: 'silence',
      replicas: this.#listOf(call),
      pauses,
      overdue,
      reasons: this.#reach.reasons,
    });
    if (overdue || !this.#open.has(call)) return;
    call.pause = this.#resends.pauseAfter(pauses, call.pace);
    call.wait(call.pause);
  }

  #close(call: OpenCall): boolean {
    if (!this.#open.delete(call)) return false;
    call.stopTimer();
    this.#sent.delete(call.request.call ?? '');
    this.#window.leave(call);
    this.#admitSoon();
    return true;
  }

  /** Not at once: if many calls are being closed together, each would send the next just before that is closed too. */
  #admitSoon(): void {
    if (this.#willAdmit || this.#admission !== undefined || !this.#window.canAdmit) return;
    this.#admission = this.#settings.clock.setTimeout(() => {
      this.#admission = undefined;
      this.#admit();
    }, 0);
  }

  #admit(): void {
    const { clock } = this.#settings;
    this.#willAdmit = true;
    for (let call = this.#window.admit(); call; call = this.#window.admit()) {
      if (call.request.call === undefined) {
        if (call.serial === 0) call.sentAt = stamp(clock);
        this.#send(call);
      } else {
        call.placedAt = clock.now();
        this.#endPause(call, false);
      }
    }
    this.#willAdmit = false;
  }

  /** A processor with no open call would not notice that its quorum has gone or come back, so it asks. */
  #probeQuorum(): void {
    if (!this.#owner.isReady()) return;
    this.#probe?.close();
    const answered = new Set<string>();
    let isOver = false;
    const listen = (event: CallEvent): void => {
      if (event.type === 'answer') answered.add(event.from);
      else if (event.type === 'silence' && !event.overdue) this.#probe?.repeat([...answered]);
      else isOver = true;
      isOver ||= answered.size >= this.#replicas.quorum;
      if (isOver) this.#probe?.close();
    };
    this.#probe = this.open(PING, listen, { timeout: this.#reach.patience + FIRST_PAUSE });
    if (isOver) this.#probe.close();
  }

  #reportRefusal(peer: string, reason: string): void {
    if (this.#refusals.get(peer) === reason) return;
    this.#refusals.set(peer, reason);
    this.#owner.report({ type: 'peer.refused', peer, reason });
  }

  #enterCluster(isChange: boolean): void {
    // Holders hear first, so that none answers a failed call by releasing its old term in the new cluster.
    const stale = isChange ? [...this.#open] : [];
    this.#owner.onCluster(this.cluster as string, isChange);
    this.abort(new ClusterChangedError(), stale);
  }
}
