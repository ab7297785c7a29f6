import {
  check,
  checkDuration,
  LIMITS,
  type ListCommand,
  type Missing,
  type Peer,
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
import { addressOf } from './helpers';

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

interface Endpoint extends TransportInput {
  /** Whose coming and going it is told of. At first these are its `replicas`. */
  peers: readonly string[];
  notify(event: TransportEvent): void;
}

type Packet = readonly [from: string, to: string, text: string];

/** An entry of `join` stands for an id or an address, and for all who have an address and join by that entry. */
const standsFor = (entry: string, endpoint: Endpoint): boolean =>
  entry === endpoint.id || entry === addressOf(endpoint) || !!endpoint.join?.includes(entry);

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

  function announce(type: 'connected' | 'disconnected', peer: string, audience = [...endpoints.values()]): void {
    for (const { id, peers, notify } of audience) {
      if (id !== peer && peers.includes(peer) && reaches(id, peer)) notify({ type, peer });
    }
  }

  function announceStart(peer: string): void {
    // The first start of a configured replica is no news.
    const isBack = gone.delete(peer);
    const waiting = [...endpoints.values()].filter(
      ({ peers, replicas }) => peers.includes(peer) && (isBack || !replicas.includes(peer)),
    );
    if (waiting.length > 0) afterTask(() => announce('connected', peer, waiting));
  }

  function announceGone({ id, replicas }: Endpoint): void {
    if (endpoints.has(id)) return;
    if (replicas.includes(id)) gone.add(id);
    announce('disconnected', id);
  }

  function setPeers(endpoint: Endpoint, peers: readonly Peer[]): void {
    const before = endpoint.peers;
    endpoint.peers = peers.map(({ id }) => id);
    for (const { id } of peers) if (!before.includes(id) && endpoints.has(id)) announce('connected', id, [endpoint]);
  }

  /** Like DNS, it knows those that a partition has cut off, who are then missing. */
  function find({ id: asker, join = [], notify }: Endpoint): void {
    const known = [...endpoints.values()].filter((endpoint) => addressOf(endpoint) !== undefined);
    const peers: Peer[] = [];
    const missing: Missing[] = join
      .filter((entry) => !known.some((endpoint) => standsFor(entry, endpoint)))
      .map((address) => ({ address, reason: 'nobody on this network has that name' }));
    for (const endpoint of known.filter((one) => join.some((entry) => standsFor(entry, one)))) {
      const [id, address = ''] = [endpoint.id, addressOf(endpoint)];
      if (reaches(asker, id)) peers.push({ id, address });
      else missing.push({ address: address || id, reason: 'it does not answer' });
    }
    notify({ type: 'found', peers, missing });
  }

  function send(from: string, { to, message }: TransportCommand): void {
    const text = JSON.stringify(message);
    for (const peer of to) {
      if (!reaches(from, peer) || (loss > 0 && random() < loss)) continue;
      post([from, peer, text]);
      if (duplicate > 0 && random() < duplicate) post([from, peer, text]);
    }
  }

  const logic = fromCallback<TransportCommand | ListCommand, TransportInput>(({ input, sendBack, receive }) => {
    const { id } = input;
    if (endpoints.has(id)) throw new TransportError(`the id ${quote(id)} is already in use on this network`);
    const endpoint: Endpoint = { ...input, peers: input.replicas, notify: sendBack };
    endpoints.set(id, endpoint);
    announceStart(id);
    receive((command) => {
      if (command.type === 'peers') setPeers(endpoint, command.peers);
      // Later, so that processors that start in one tick all see each other.
      else if (command.type === 'find') afterTask(() => find(endpoint));
      else send(id, command);
    });
    return () => {
      endpoints.delete(id);
      if (addressOf(endpoint) !== undefined) afterTask(() => announceGone(endpoint));
      if (endpoints.size > 0) return;
      for (const timer of timers) clearTimeout(timer);
      timers.clear();
      due = [];
    };
  });
  const transport: Transport = Object.assign(logic, { followsList: true });

  function regroup(groups: (readonly string[])[]): void {
    check(groups.every(Array.isArray), 'each group of a partition must be an array of ids');
    const before = sides;
    sides = new Map(groups.flatMap((group, side) => group.map((id) => [id, side] as const)));
    for (const [id, { replicas, peers, notify }] of endpoints) {
      for (const peer of peers.filter((one) => endpoints.has(one) || replicas.includes(one))) {
        const wasReached = before.get(id) === before.get(peer);
        if (wasReached !== reaches(id, peer)) notify({ type: wasReached ? 'disconnected' : 'connected', peer });
      }
    }
  }

  return { transport, partition: (...groups) => regroup(groups), heal: () => regroup([]) };
}
