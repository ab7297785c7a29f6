import {
  type CallEvent,
  type Clock,
  type ReplicaList,
  type Request,
  type Stamp,
  stamp,
  type Timing,
} from '@xstate-elect/communicate';
import type { Sent } from './resends';

const NEVER = Number.POSITIVE_INFINITY;

/** One call, from when it is opened until it is closed, with its one timer. */
export class OpenCall implements Sent {
  /** It gets its id when it leaves. */
  request: Request;
  /** Whom it is for, if not for the latest list. */
  readonly among: ReplicaList | undefined;
  readonly listener: (event: CallEvent) => void;
  readonly pace: number;
  readonly isUrgent: boolean;
  /** 0 until it leaves. */
  serial = 0;
  /** When it first left. Until then, when it was opened. */
  sentAt: Stamp;
  askedAfter = 0;
  /** When it last got a place in the window. */
  placedAt = 0;
  pause = 0;
  /** How many have passed. */
  pauses = 0;
  /** The cluster that its first reply named, and whether a reply has differed from that or from the processor's. */
  cluster: string | undefined;
  isSplit = false;
  readonly #clock: Clock;
  readonly #deadline: number;
  readonly #wallDeadline: number;
  readonly #onTime: (call: OpenCall) => void;
  #timer: unknown;
  #isLastPause = false;

  constructor(
    request: Request,
    listener: OpenCall['listener'],
    timing: Timing,
    clock: Clock,
    onTime: (call: OpenCall) => void,
  ) {
    this.request = request;
    this.among = timing.among;
    this.listener = listener;
    this.pace = timing.pace ?? NEVER;
    this.isUrgent = timing.isUrgent ?? false;
    this.sentAt = stamp(clock);
    this.#clock = clock;
    this.#deadline = timing.deadline ?? this.sentAt.mono + (timing.timeout ?? NEVER);
    this.#wallDeadline = timing.wallDeadline ?? NEVER;
    this.#onTime = onTime;
  }

  get leftAt(): number {
    return this.sentAt.mono;
  }

  /** Whether its time is up, once its timer has fired. */
  get isOverdue(): boolean {
    return this.#isLastPause || stamp(this.#clock).wall >= this.#wallDeadline;
  }

  /** Its timer fires after this long, or at its deadline if that comes first. */
  wait(ms = NEVER): void {
    const left = Math.max(0, this.#deadline - this.#clock.now());
    const delay = Math.min(ms, left);
    this.stopTimer();
    this.#isLastPause = left <= ms;
    if (delay !== NEVER) this.#timer = this.#clock.setTimeout(() => this.#onTime(this), delay);
  }

  stopTimer(): void {
    if (this.#timer !== undefined) this.#clock.clearTimeout(this.#timer);
    this.#timer = undefined;
  }
}
