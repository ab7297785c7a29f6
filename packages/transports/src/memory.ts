import {
  check,
  checkDuration,
  LIMITS,
  quote,
  type Transport,
  type TransportCommand,
  TransportError,
  type TransportEvent,
  type TransportInput,
} from '@xstate-elect/communicate';
import { afterTask, afterTurn } from '@xstate-elect/event-loop';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { mersenne } from 'pure-rand/generator/mersenne';
import { fromCallback } from 'xstate';

export interface MemoryNetworkOptions {
  /** Milliseconds each way: a number, or the least and the most. 0 by default. */
  readonly delay?: number | readonly [least: number, most: number];
  /** The chance that a message is lost, from 0 to 1. */
  readonly loss?: number;
  /** The chance that a message arrives twice, from 0 to 1. */
  readonly duplicate?: number;
  /** Makes the delays, losses and duplicates the same on every run. */
  readonly seed?: number;
}

export interface MemoryNetwork {
  readonly transport: Transport;
  /** Lets messages pass only within each group. The ids that no group names form one more. */
  partition(...groups: (readonly string[])[]): void;
  heal(): void;
}

interface Endpoint {
  readonly replicas: readonly string[];
  notify(event: TransportEvent): void;
}

type Packet = readonly [from: string, to: string, text: string];

/** Packets delivered before the event loop gets a turn, so that a busy network cannot starve timers. */
const BURST = 2000;

function checkChance(what: string, chance: unknown): void {
  check(typeof chance === 'number' && chance >= 0 && chance <= 1, `${what} must be a chance from 0 to 1`);
}

function randomFrom(seed: number | undefined): () => number {
  if (seed === undefined) return Math.random;
  check(Number.isSafeInteger(seed), 'the seed must be a whole number');
  const generator = mersenne(seed);
  return () => uniformFloat64(generator);
}

/** A network for the processors of one process, with faults on request. Messages cross it as JSON text. */
export function memoryNetwork({ delay = 0, loss = 0, duplicate = 0, seed }: MemoryNetworkOptions = {}): MemoryNetwork {
  const [least, most] = Array.isArray(delay) ? delay : [delay, delay];
  checkDuration('delay', most, checkDuration('delay', least, 0, LIMITS.timeout), LIMITS.timeout);
  checkChance('loss', loss);
  checkChance('duplicate', duplicate);
  const random = randomFrom(seed);
  const endpoints = new Map<string, Endpoint>();
  const timers = new Set<ReturnType<typeof setTimeout>>();
  /** The replicas whose stopping has been announced. */
  const gone = new Set<string>();
  let sides = new Map<string, number>();
  let due: Packet[] = [];
  let burst = 0;

  const reaches = (from: string, to: string): boolean => sides.get(from) === sides.get(to);

  function later(wait: number, act: () => void): void {
    const timer = setTimeout(() => {
      timers.delete(timer);
      act();
    }, wait);
    timers.add(timer);
  }

  function deliver([from, to, text]: Packet): void {
    if (reaches(from, to)) endpoints.get(to)?.notify({ type: 'received', from, messages: [JSON.parse(text)] });
  }

  function flush(): void {
    const packets = due;
    due = [];
    burst += packets.length;
    for (const packet of packets) deliver(packet);
  }

  function post(packet: Packet): void {
    if (most > 0) later(least + random() * (most - least), () => deliver(packet));
    else if (due.push(packet) > 1) return;
    else if (burst < BURST) afterTask(flush);
    else {
      burst = 0;
      // Whichever comes first: a fake clock may never fire the timer, or may run ahead of the event loop.
      later(0, flush);
      afterTurn(flush);
    }
  }

  function announce(type: 'connected' | 'disconnected', peer: string): void {
    for (const [id, { replicas, notify }] of [...endpoints]) {
      if (id !== peer && replicas.includes(peer) && reaches(id, peer)) notify({ type, peer });
    }
  }

  function announceGone(id: string): void {
    if (endpoints.has(id)) return;
    gone.add(id);
    announce('disconnected', id);
  }

  const transport = fromCallback<TransportCommand, TransportInput>(({ input: { id, replicas }, sendBack, receive }) => {
    if (endpoints.has(id)) throw new TransportError(`the id ${quote(id)} is already in use on this network`);
    endpoints.set(id, { replicas, notify: sendBack });
    if (gone.delete(id)) afterTask(() => announce('connected', id));
    receive(({ to, message }) => {
      const text = JSON.stringify(message);
      for (const peer of to) {
        if (!reaches(id, peer) || (loss > 0 && random() < loss)) continue;
        post([id, peer, text]);
        if (duplicate > 0 && random() < duplicate) post([id, peer, text]);
      }
    });
    return () => {
      endpoints.delete(id);
      if (replicas.includes(id)) afterTask(() => announceGone(id));
      if (endpoints.size > 0) return;
      for (const timer of timers) clearTimeout(timer);
      timers.clear();
      due = [];
    };
  });

  function regroup(groups: (readonly string[])[]): void {
    check(groups.every(Array.isArray), 'each group of a partition must be an array of ids');
    const before = sides;
    sides = new Map(groups.flatMap((group, side) => group.map((id) => [id, side] as const)));
    for (const [id, { replicas, notify }] of endpoints) {
      for (const peer of replicas) {
        const wasReached = before.get(id) === before.get(peer);
        if (wasReached !== reaches(id, peer)) notify({ type: wasReached ? 'disconnected' : 'connected', peer });
      }
    }
  }

  return { transport, partition: (...groups) => regroup(groups), heal: () => regroup([]) };
}
