import {
  BATCH,
  type Batch,
  DATABASE,
  LETTERS,
  type Message,
  RELAY,
  type Request,
  type Space,
  type TransportEvent,
} from '@xstate-elect/communicate';
import type { Runtime } from '@xstate-elect/processor';
import { accessOf, answerAtOnce, type Outcome } from '@xstate-elect/replica';
import type { DatabaseConnection } from '../adapter';
import { LEAVE, type Moment, type Task } from './apply';
import { Followed } from './followed';
import { Knowledge } from './knowledge';
import { Link } from './link';
import { Mail } from './mail';
import { groupOf } from './names';
import { Ranges } from './ranges';
import { run, type Steps, until } from './steps';
import { Sweeper } from './sweeper';
import { type Shared, Writer } from './writer';

export interface SessionInput extends Pick<Shared, 'runtime' | 'defer'> {
  readonly connection: DatabaseConnection;
  notify(event: TransportEvent): void;
}

/** Stands in for the one replica: it serves a processor's own requests from the database. */
export class Session implements Shared {
  readonly runtime: Runtime;
  readonly link: Link;
  readonly knowledge: Knowledge;
  readonly defer: Shared['defer'];
  readonly #notify: SessionInput['notify'];
  readonly #writer: Writer;
  readonly #ranges: Ranges;
  readonly #followed: Followed;
  readonly #mail: Mail;
  readonly #sweeper: Sweeper;
  /** The calls that are being served, so that a resend is not served twice. */
  readonly #pending = new Set<string>();
  /** Those who wait for the next read of the head. */
  #joining: ((hasHead: boolean) => void)[] = [];

  constructor({ runtime, connection, defer, notify }: SessionInput) {
    const { clock, newId } = runtime;
    this.runtime = runtime;
    this.defer = (task) => defer(() => this.#guard(task));
    this.#notify = notify;
    this.link = new Link(connection, {
      clock,
      newId,
      up: () => notify({ type: 'connected', peer: DATABASE }),
      down: (reason) => notify({ type: 'disconnected', peer: DATABASE, reason }),
      fail: this.#fail,
    });
    this.knowledge = new Knowledge(clock, runtime.protocol, (stored) => this.#followed.note(stored));
    this.#writer = new Writer(this);
    this.#ranges = new Ranges(this);
    this.#followed = new Followed(this, this.#ranges, {
      tell: (topic, rank, body) =>
        this.#deliver({ type: 'news', cluster: this.knowledge.cluster ?? '', topic, rank, body }),
      leave: (key) => this.#writer.add({ space: 'lease', key, body: LEAVE, finish: () => undefined }),
    });
    this.#mail = new Mail(this, (body) =>
      this.#deliver({ type: 'news', cluster: this.knowledge.cluster ?? '', topic: LETTERS, rank: 0, body }),
    );
    this.#sweeper = new Sweeper(this, runtime.forgetAfter);
    this.run(this.#sweeper.keepSweeping());
  }

  moment(): Moment {
    const { id: me, clock, newId } = this.runtime;
    const { time, roundTrip } = this.link;
    return { me, now: clock.now(), time, floor: this.knowledge.head?.floor ?? 0, roundTrip, newId };
  }

  run(steps: Steps): void {
    run(steps, this.#fail);
  }

  send(request: Request): void {
    const { call } = request;
    this.#mail.keepReading();
    if (request.space === RELAY) {
      this.#mail.post(request.key, request.body);
      return;
    }
    if (call !== undefined && this.#pending.has(call)) return;
    if (call !== undefined) this.#pending.add(call);
    this.run(this.#serve(request));
  }

  /** Closes once the requests that it holds have been served or have failed. */
  stop(): void {
    this.#followed.stop();
    this.#sweeper.stop();
    this.#mail.stop();
    this.#writer.onIdle = () => this.#mail.whenSent(() => this.link.close());
    this.#writer.flushSoon();
  }

  readonly #fail = (error: unknown): void => {
    this.link.close();
    this.#notify({ type: 'failed', error: error as Error });
  };

  #guard(task: () => void): void {
    try {
      task();
    } catch (error) {
      this.#fail(error);
    }
  }

  *#serve(request: Request): Steps {
    const { knowledge } = this;
    const isReady = (knowledge.head && request.space !== 'cluster') || (yield* this.#readHead());
    const { cluster } = knowledge;
    let outcome = isReady ? answerAtOnce(request, cluster) : undefined;
    // Not at once: a reply must not come before its call has been opened.
    if (outcome) yield* until<void>(this.defer);
    else if (isReady) outcome = yield* this.#outcomeOf(request, cluster);
    const { call } = request;
    if (call === undefined) return;
    this.#pending.delete(call);
    // Without an answer the call asks again, and then hears of the new cluster if there is one.
    if (!outcome || cluster !== knowledge.cluster) return;
    this.#deliver({
      type: 'reply',
      call,
      cluster,
      floor: knowledge.head?.floor,
      verdict: outcome.verdict,
      body: outcome.body,
    });
  }

  *#outcomeOf({ space, key, body, call }: Request, cluster: string | undefined): Steps<Outcome | undefined> {
    // All that is left to ask about the cluster is how its replica stands.
    if (space === 'cluster') {
      const founding = { cluster, founders: [] };
      return { verdict: 'ok', body: { incarnation: '', founding, reserved: [], bootstrap: false, confirming: false } };
    }
    const { op, waiting } = body as { op?: string; waiting?: boolean };
    // A claim whose caller has gone would hold up its key for a lease. A late release is still worth making.
    const isAbandoned = (): boolean =>
      cluster !== this.knowledge.cluster ||
      (call !== undefined && op !== 'release' && !this.runtime.calls.isOpen(call));
    if (space === BATCH) return yield* this.#serveBatch(body as Batch, isAbandoned);
    const { reads, others: keys } = accessOf(this.runtime.spaces.get(space) as Space, { key, body });
    const readsMany = reads === 'space';
    if (op === 'peek' || (readsMany && key !== '')) this.#followed.add(space, key, waiting ?? false);
    const others = readsMany ? yield* this.#ranges.read(key === '' ? `${space}/` : groupOf(space, key).name) : [];
    return (
      others &&
      (yield* until((finish: Task['finish']) =>
        this.#writer.add({ space, key, body, others, keys, isAbandoned, finish }),
      ))
    );
  }

  *#serveBatch({ space, requests }: Batch, isAbandoned: () => boolean): Steps<Outcome | undefined> {
    const outcomes: (Outcome | undefined)[] = [];
    yield* until<void>((resume) => {
      let left = requests.length;
      for (const [place, [key, body]] of requests.entries()) {
        const finish = (outcome?: Outcome): void => {
          outcomes[place] = outcome;
          if (--left === 0) resume();
        };
        this.#writer.add({ space, key, body, isAbandoned, finish });
      }
    });
    if (outcomes.every((outcome) => !outcome)) return undefined;
    return { verdict: 'ok', body: outcomes.flatMap((outcome, place) => (outcome?.verdict === 'ok' ? [] : place)) };
  }

  #readHead(): Steps<boolean> {
    return until((resume) => {
      if (this.#joining.push(resume) === 1) this.run(this.#join());
    });
  }

  *#join(): Steps {
    // All who ask in this turn share the read.
    yield* until<void>(this.defer);
    const hasHead = yield* this.#writer.readHead();
    const joining = this.#joining;
    this.#joining = [];
    for (const resume of joining) resume(hasHead);
  }

  #deliver(message: Message): void {
    this.#notify({ type: 'received', from: DATABASE, messages: [message] });
  }
}
