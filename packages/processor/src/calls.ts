import {
  type Call,
  type CallEvent,
  ClusterChangedError,
  describeSetup,
  type Message,
  oneLine,
  type Question,
  type Reply,
  type Request,
  type Spaces,
  type Stamp,
  stamp,
  type Timing,
} from '@xstate-elect/communicate';
import type { ProcessorEvent } from './events';
import type { Settings } from './options';
import { Reachability } from './reachability';

export interface CallsOwner {
  readonly spaces: Spaces;
  /** Whether the processor has been ready and is not stopping, so that it has a quorum to lose. */
  isReady(): boolean;
  send(to: readonly string[], message: Message): void;
  report(event: ProcessorEvent): void;
  /** A quorum has named this cluster. `isChange`: an earlier quorum named another. */
  onCluster(cluster: string, isChange: boolean): void;
}

interface OpenCall {
  readonly request: Request;
  readonly serial: number;
  readonly sentAt: Stamp;
  readonly listener: (event: CallEvent) => void;
  timer?: unknown;
  /** The cluster that its first reply named, and whether a reply has differed from that or from the processor's. */
  cluster?: string;
  isSplit?: boolean;
}

const FIRST_PAUSE = 50;
const LONGEST_PAUSE = 1000;
/** After a blocked event loop a timer can fire before the replies are read, so one long pause shows nothing. */
const PAUSES_BEFORE_LOSS = 3;
const PING: Question = { space: 'cluster', key: '', body: { op: 'ping' } };

/** The caller's end of the wire: it numbers questions, routes each reply to its own call, and times the resends. */
export class Calls {
  /** The cluster that a quorum of replicas last said they belong to. */
  cluster: string | undefined;
  floor: number | undefined;
  readonly #settings: Settings;
  readonly #owner: CallsOwner;
  readonly #setup: string;
  readonly #prefix: string;
  readonly #open = new Map<string, OpenCall>();
  /** For any other cluster, the replicas that have named it since. Replies cross, so a later one cancels none. */
  readonly #witnesses = new Map<string, Set<string>>();
  /** Which call each replica last answered, and when. */
  readonly #lastHeard = new Map<string, { serial: number; at: number }>();
  /** The replicas that the transport says will not talk to this processor, with the reason. */
  readonly #barred = new Map<string, string>();
  /** The reason that was last reported for each replica's refusal. */
  readonly #refusals = new Map<string, string>();
  readonly #reach: Reachability;
  #probe: Call | undefined;
  #serial = 0;

  constructor(settings: Settings, owner: CallsOwner) {
    this.#settings = settings;
    this.#owner = owner;
    this.#setup = describeSetup(settings.protocol, settings.replicas.ids);
    this.#prefix = settings.newId();
    this.#reach = new Reachability(settings.replicas, settings.clock);
  }

  get roundTrip(): number {
    return this.#reach.roundTrip;
  }

  open(question: Question, listener: (event: CallEvent) => void, timing: Timing): Call {
    const { clock, replicas } = this.#settings;
    const { timeout = Number.POSITIVE_INFINITY, pace = LONGEST_PAUSE, wallDeadline } = timing;
    const openedAt = clock.now();
    const deadline = timing.deadline ?? openedAt + timeout;
    const serial = ++this.#serial;
    const id = `${this.#prefix}.${serial.toString(36)}`;
    const call: OpenCall = { request: this.#request(question, id), serial, sentAt: stamp(clock), listener };
    let pause = 0;
    const wait = (pauses: number): void => {
      pause = Math.min(FIRST_PAUSE * 2 ** pauses, pace, LONGEST_PAUSE);
      const left = Math.max(0, deadline - clock.now());
      const isLast = left <= pause;
      call.timer = clock.setTimeout(
        () => {
          const overdue = isLast || (wallDeadline !== undefined && stamp(clock).wall >= wallDeadline);
          if (!overdue) wait(pauses + 1);
          const isLost = pauses >= PAUSES_BEFORE_LOSS && this.#owner.isReady() && this.#reach.noteSilence(openedAt);
          listener({ type: 'silence', replicas, pauses: pauses + 1, overdue, reasons: this.#reach.reasons });
          if (isLost) this.#owner.report({ type: 'quorum.lost' });
        },
        Math.min(pause, left),
      );
    };
    this.#open.set(id, call);
    this.#reach.noteSent(serial, openedAt);
    wait(0);
    this.#ask(call, replicas.ids);
    return {
      repeat: (answered) => {
        // A replica that is still answering older calls is busy, not deaf, and a resend would only slow it.
        const isBusy = (heard = { serial, at: 0 }): boolean =>
          heard.serial < serial && clock.now() - heard.at < pause / 4;
        // An answer may be from a cluster that is gone, and its replica needed for a quorum of the new one.
        const settled = call.isSplit ? [] : answered;
        this.#ask(
          call,
          replicas.without(settled).filter((peer) => !isBusy(this.#lastHeard.get(peer))),
        );
      },
      close: () => {
        if (this.#open.delete(id)) clock.clearTimeout(call.timer);
      },
    };
  }

  isOpen(call: string): boolean {
    return this.#open.has(call);
  }

  tell(question: Question): void {
    this.#owner.send(this.#settings.replicas.ids, this.#request(question, undefined));
  }

  /** A replica can be reached again: it gets every open question now. */
  askAgain(peer: string): void {
    this.#barred.delete(peer);
    this.#reach.noteResent(peer);
    for (const call of [...this.#open.values()]) this.#owner.send([peer], call.request);
    if (this.#reach.isLost) this.#probeQuorum();
  }

  noteConnected(peer: string): void {
    this.#refusals.delete(peer);
    this.#reach.reasons.delete(peer);
    if (this.#settings.replicas.has(peer)) this.askAgain(peer);
  }

  noteDisconnected(peer: string, reason: string | undefined): void {
    if (!this.#settings.replicas.has(peer)) return;
    if (reason) this.#reach.reasons.set(peer, reason);
    if (!this.#reach.isLost) this.#probeQuorum();
  }

  noteBarred(peer: string, reason: string): void {
    this.#reportRefusal(peer, oneLine(reason));
    if (!this.#settings.replicas.has(peer)) return;
    this.#barred.set(peer, reason);
    for (const call of [...this.#open.values()]) this.#ask(call, [peer]);
  }

  receive(from: string, reply: Reply): void {
    const { verdict, body, cluster, lives } = reply;
    const { replicas, clock } = this.#settings;
    const { epoch } = replicas;
    const at = stamp(clock);
    const serial = Number.parseInt(reply.call.slice(this.#prefix.length + 1), 36);
    const isRegained = reply.call.startsWith(this.#prefix) && this.#reach.noteReply(from, serial, !!cluster, at.mono);
    if (isRegained) this.#owner.report({ type: 'quorum.regained' });
    const call = this.#open.get(reply.call);
    if (!call) return;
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
    this.#lastHeard.set(from, { serial: call.serial, at: at.mono });
    if (cluster !== undefined && cluster !== this.cluster) this.#noteCluster(from, cluster);
    // An empty replica must hear of a new cluster before that has a quorum, since it may be needed for one.
    const isOurs = space === 'cluster' || cluster === undefined || cluster === (this.cluster ?? cluster);
    call.cluster ??= cluster;
    if (cluster === this.cluster && reply.floor !== undefined) this.floor = Math.max(this.floor ?? 0, reply.floor);
    if (!isOurs || (cluster !== undefined && cluster !== call.cluster)) call.isSplit = true;
    if (verdict === 'foreign' || !isOurs || !this.#open.has(reply.call)) return;
    call.listener({ type: 'answer', replicas, from, verdict, body, cluster, epoch, lives, sentAt: call.sentAt, at });
  }

  abort(error: unknown, ids = [...this.#open.keys()]): void {
    const calls = ids.flatMap((id) => this.#open.get(id) ?? []);
    for (const id of ids) this.#open.delete(id);
    for (const call of calls) this.#settings.clock.clearTimeout(call.timer);
    for (const call of calls) call.listener({ type: 'aborted', error });
  }

  #request({ space, key, body }: Question, call: string | undefined): Request {
    return { type: 'request', call, setup: this.#setup, cluster: this.cluster, space, key, body };
  }

  #ask(call: OpenCall, peers: readonly string[]): void {
    this.#owner.send(peers, call.request);
    for (const [peer, reason] of this.#barred) {
      if (peers.includes(peer))
        this.receive(peer, { type: 'reply', call: call.request.call ?? '', verdict: 'refused', body: reason });
    }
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
      isOver ||= answered.size >= this.#settings.replicas.quorum;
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

  #noteCluster(from: string, cluster: string): void {
    const witnesses = this.#witnesses.get(cluster) ?? new Set();
    this.#witnesses.set(cluster, witnesses.add(from));
    if (witnesses.size < this.#settings.replicas.quorum) return;
    this.#witnesses.clear();
    const before = this.cluster;
    this.cluster = cluster;
    this.floor = undefined;
    // Holders hear first, so that none answers a failed call by releasing its old term in the new cluster.
    const stale = [...this.#open.keys()];
    this.#owner.onCluster(cluster, before !== undefined);
    if (before !== undefined) this.abort(new ClusterChangedError(), stale);
  }
}
