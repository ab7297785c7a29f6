import { ClusterChangedError, oneLine } from './errors';
import type { Link } from './link';
import type { Reply, Request } from './messages';
import { quorumOf } from './options';
import { type Stamp, stamp } from './system';

export interface Question {
  readonly space: string;
  readonly key: string;
  readonly body: unknown;
}

export interface Answer extends Pick<Reply, 'verdict' | 'body' | 'cluster' | 'lives'> {
  readonly type: 'answer';
  /** The replica's index in the sorted list. */
  readonly from: number;
  readonly at: Stamp;
}

export type CallEvent =
  | Answer
  /** A pause has passed since the question was last sent. `pauses` counts them. */
  | { readonly type: 'silence'; readonly pauses: number; readonly overdue: boolean }
  | { readonly type: 'aborted'; readonly error: unknown };

export interface Call {
  /** Asks again all replicas but those with these indexes, or all if it is in doubt which cluster is the live one. */
  repeat(answered: readonly number[]): void;
  close(): void;
}

export interface Timing {
  /** When to give up, on the processor's monotonic clock. */
  readonly deadline?: number | null;
  /** The same on the wall clock, for a call that must not outlast a sleep. It is checked after each pause. */
  readonly wallDeadline?: number;
  /** How long each single call may take, where there is no deadline. */
  readonly timeout?: number;
  /** The longest pause between resends. */
  readonly pace?: number;
}

interface OpenCall {
  readonly request: Request;
  readonly serial: number;
  readonly listener: (event: CallEvent) => void;
  timer?: unknown;
  /** The cluster that its first reply named, and whether a reply has differed from that or from the processor's. */
  cluster?: string;
  isSplit?: boolean;
}

const FIRST_PAUSE = 50;
const LONGEST_PAUSE = 1000;

/** The caller's end of the wire: it numbers questions, routes each reply to its own call, and times the resends. */
export class Calls {
  /** The cluster that a quorum of replicas last said they belong to. */
  cluster: string | undefined;
  readonly #link: Link;
  readonly #prefix: string;
  readonly #open = new Map<string, OpenCall>();
  /** The replicas that have named each other cluster since then. Replies cross, so a later one cancels none. */
  readonly #witnesses = new Map<string, Set<number>>();
  readonly #lastHeard: { serial: number; at: number }[] = [];
  readonly #barred = new Map<string, string>();
  #serial = 0;

  constructor(link: Link) {
    this.#link = link;
    this.#prefix = link.settings.newId();
  }

  open(question: Question, listener: (event: CallEvent) => void, timing: Timing): Call {
    const { clock, replicas } = this.#link.settings;
    const { timeout = Number.POSITIVE_INFINITY, pace = LONGEST_PAUSE, wallDeadline } = timing;
    const deadline = timing.deadline ?? clock.now() + timeout;
    const serial = ++this.#serial;
    const id = `${this.#prefix}.${serial.toString(36)}`;
    const call: OpenCall = { request: this.#request(question, id), serial, listener };
    let pause = 0;
    const wait = (pauses: number): void => {
      pause = Math.min(FIRST_PAUSE * 2 ** pauses, pace, LONGEST_PAUSE);
      const left = Math.max(0, deadline - clock.now());
      const isLast = left <= pause;
      call.timer = clock.setTimeout(
        () => {
          const overdue = isLast || (wallDeadline !== undefined && stamp(clock).wall >= wallDeadline);
          if (!overdue) wait(pauses + 1);
          listener({ type: 'silence', pauses: pauses + 1, overdue });
        },
        Math.min(pause, left),
      );
    };
    this.#open.set(id, call);
    wait(0);
    this.#ask(call, replicas);
    return {
      repeat: (answered) => {
        // A replica that is still answering older calls is busy, not deaf, and a resend would only slow it.
        const isBusy = (heard = { serial, at: 0 }): boolean =>
          heard.serial < serial && clock.now() - heard.at < pause / 4;
        // An answer may be from a cluster that is gone, and its replica needed for a quorum of the new one.
        const settled = call.isSplit ? [] : answered;
        this.#ask(
          call,
          replicas.filter((_, index) => !settled.includes(index) && !isBusy(this.#lastHeard[index])),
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

  /** Sends once, and wants no reply. */
  tell(question: Question): void {
    this.#link.send(this.#link.settings.replicas, this.#request(question, undefined));
  }

  /** A replica can be reached again: it gets every open question now. */
  nudge(peer: string): void {
    this.#barred.delete(peer);
    for (const call of [...this.#open.values()]) this.#link.send([peer], call.request);
  }

  bar(peer: string, reason: string): void {
    this.#barred.set(peer, reason);
    for (const call of [...this.#open.values()]) this.#ask(call, [peer]);
  }

  receive(from: number, reply: Reply): void {
    const call = this.#open.get(reply.call);
    if (!call) return;
    const { space, body: question } = call.request;
    const { verdict, body, cluster, lives } = reply;
    const { replicas, clock } = this.#link.settings;
    const peer = replicas[from] as string;
    const at = stamp(clock);
    if (verdict === 'refused') {
      const reason = typeof body === 'string' ? oneLine(body.slice(0, 500)) : 'no reason given';
      this.#link.noteRefusal(peer, reason);
      call.listener({ type: 'answer', from, verdict, body: reason, at });
      return;
    }
    if (verdict !== 'foreign' && !this.#link.spaces.get(space)?.isAnswer(question, verdict, body)) {
      this.#link.report({ type: 'message.dropped', from: peer, reason: 'malformed reply' });
      return;
    }
    this.#lastHeard[from] = { serial: call.serial, at: at.mono };
    if (cluster !== undefined && cluster !== this.cluster) this.#noteCluster(from, cluster);
    // An empty replica must hear of a new cluster before that has a quorum, since it may be needed for one.
    const isOurs = space === 'cluster' || cluster === undefined || cluster === (this.cluster ?? cluster);
    call.cluster ??= cluster;
    if (!isOurs || (cluster !== undefined && cluster !== call.cluster)) call.isSplit = true;
    if (verdict === 'foreign' || !isOurs || !this.#open.has(reply.call)) return;
    call.listener({ type: 'answer', from, verdict, body, cluster, lives, at });
  }

  abort(error: unknown, ids = [...this.#open.keys()]): void {
    const calls = ids.flatMap((id) => this.#open.get(id) ?? []);
    for (const id of ids) this.#open.delete(id);
    for (const call of calls) this.#link.settings.clock.clearTimeout(call.timer);
    for (const call of calls) call.listener({ type: 'aborted', error });
  }

  #request({ space, key, body }: Question, call: string | undefined): Request {
    return { type: 'request', call, setup: this.#link.setup, cluster: this.cluster, space, key, body };
  }

  #ask(call: OpenCall, peers: readonly string[]): void {
    this.#link.send(peers, call.request);
    for (const [peer, reason] of this.#barred) {
      const from = this.#link.settings.replicas.indexOf(peer);
      if (peers.includes(peer))
        this.receive(from, { type: 'reply', call: call.request.call ?? '', verdict: 'refused', body: reason });
    }
  }

  #noteCluster(from: number, cluster: string): void {
    const witnesses = this.#witnesses.get(cluster) ?? new Set();
    this.#witnesses.set(cluster, witnesses.add(from));
    if (witnesses.size < quorumOf(this.#link.settings.replicas.length)) return;
    this.#witnesses.clear();
    const before = this.cluster;
    this.cluster = cluster;
    // Holders hear first, so that none answers a failed call by releasing its old term in the new cluster.
    const stale = [...this.#open.keys()];
    this.#link.noteCluster(cluster, before !== undefined);
    if (before !== undefined) this.abort(new ClusterChangedError(), stale);
  }
}
