import {
  oneLine,
  type Peer,
  quote,
  type Transport,
  TransportError,
  type TransportEvent,
  type TransportInput,
} from '@xstate-elect/communicate';
import { stopActor } from '@xstate-elect/xstate-adapter';
import { type AnyActorRef, createActor, fromCallback } from 'xstate';

/** Who will take part in one check. */
export interface TransportCast {
  readonly replicas: readonly string[];
  readonly guests: readonly string[];
}

export interface TestNetwork {
  /** The transport for this processor. It is asked for again when the processor restarts. */
  transport(id: string): Transport;
  /** Where each replica is, if the transport needs that. */
  readonly addresses?: Readonly<Record<string, string>>;
  close?(): unknown;
}

interface Sent {
  readonly from: string;
  readonly to: readonly string[];
  readonly message: { readonly serial: number; readonly body: unknown };
  readonly reached: Set<string>;
}

const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** JSON with sorted keys, since a transport need not keep their order. */
const canonical = (value: unknown): string =>
  JSON.stringify(value, (_, part) =>
    typeof part === 'object' && part !== null && !Array.isArray(part)
      ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)))
      : part,
  );

/** Runs bare transports as a processor would, and compares what they deliver with what was sent. */
export class Rig {
  readonly cast: TransportCast;
  readonly #network: TestNetwork;
  readonly #timeout: number;
  readonly #running = new Map<string, AnyActorRef>();
  readonly #sent: Sent[] = [];
  /** What each transport has said since it started, but for the messages. */
  readonly #events = new Map<string, TransportEvent[]>();
  #fault: string | undefined;

  constructor(cast: TransportCast, network: TestNetwork, timeout: number) {
    this.cast = cast;
    this.#network = network;
    this.#timeout = timeout;
  }

  get followsList(): boolean {
    return this.cast.replicas.every((id) => this.#network.transport(id).followsList);
  }

  start(...ids: readonly string[]): void {
    const { addresses } = this.#network;
    const replicas = [...this.cast.replicas].sort();
    for (const id of ids) {
      this.#launch({ id, replicas, addresses: addresses && new Map(Object.entries(addresses)) });
    }
  }

  /** A replica of the cast, at its own address or at that of another. */
  peer(id: string, place = id): Peer {
    return { id, address: this.#network.addresses?.[place] ?? place };
  }

  /** A replica as `start` configures it, which may be without an address. */
  configured(id: string): Peer {
    return { id, address: this.#network.addresses?.[id] ?? '' };
  }

  /** Starts one with no list, whose `join` names every replica of the cast. With no address it is a guest. */
  join({ id, address }: { id: string; address?: string }): void {
    this.#launch({ id, replicas: [], join: this.cast.replicas.map((one) => this.peer(one).address), address });
  }

  /** Gives a transport its peers, and waits until it says that those in `reachable` are connected. */
  async list(id: string, peers: readonly Peer[], reachable = peers): Promise<void> {
    this.#running.get(id)?.send({ type: 'peers', peers });
    for (const peer of reachable) {
      const isAbout = (event: TransportEvent): boolean => 'peer' in event && event.peer === peer.id;
      const isConnected = (): boolean => this.#events.get(id)?.filter(isAbout).at(-1)?.type === 'connected';
      const failure = `${quote(id)} was not told that ${quote(peer.id)} is connected`;
      await this.persist(failure, (pause) => this.holdsWithin(pause, isConnected));
    }
  }

  /** Has it search, and again until it finds just these. */
  finds(id: string, peers: readonly Peer[]): Promise<void> {
    const textOf = (list: readonly Peer[]): string => list.map(canonical).sort().join();
    return this.persist(`${quote(id)} did not find just ${peers.map((one) => quote(one.id)).join(', ')}`, async () => {
      const events = this.#events.get(id) ?? [];
      const from = events.length;
      const answer = () => events.slice(from).find((event) => event.type === 'found');
      this.#running.get(id)?.send({ type: 'find' });
      await this.persist(`${quote(id)} did not answer find`, (pause) => this.holdsWithin(pause, () => !!answer()));
      return textOf(answer()?.peers ?? []) === textOf(peers);
    });
  }

  stop(...ids: readonly string[]): void {
    for (const id of ids) {
      const transport = this.#running.get(id);
      this.#running.delete(id);
      if (transport) stopActor(transport);
    }
  }

  /** Also ends whatever still waits or resends. */
  stopAll(): void {
    this.#fault ??= 'the check has ended';
    this.stop(...this.#running.keys());
  }

  /** Sends once. */
  send(from: string, to: readonly string[], body: unknown = null): Sent {
    const sent = { from, to, message: { serial: this.#sent.length, body }, reached: new Set<string>() };
    this.#sent.push(sent);
    this.#post(sent);
    return sent;
  }

  /** Sends each body, and again until it has reached everyone, as a transport may lose messages. */
  async deliver(from: string, to: readonly string[], ...bodies: unknown[]): Promise<void> {
    let waiting = (bodies.length > 0 ? bodies : [null]).map((body) => this.send(from, to, body));
    const arrived = (): boolean => {
      waiting = waiting.filter((sent) => sent.reached.size < to.length);
      return waiting.length === 0;
    };
    await this.persist(`a message from ${quote(from)} did not reach ${to.map(quote).join(' and ')}`, async (pause) => {
      if (await this.holdsWithin(pause, arrived)) return true;
      for (const sent of waiting) this.#post(sent);
      return false;
    });
  }

  /** Tries, with growing pauses, until it works or the timeout has passed. */
  async persist(failure: string, attempt: (pause: number) => Promise<boolean>): Promise<void> {
    const deadline = performance.now() + this.#timeout;
    for (let pause = 25; !(await attempt(pause)); pause = Math.min(pause * 1.5, 1000)) {
      if (performance.now() > deadline) throw new TransportError(`${failure} within ${this.#timeout} ms`);
    }
  }

  async holdsWithin(ms: number, holds: () => boolean): Promise<boolean> {
    const deadline = performance.now() + ms;
    do {
      await sleep(2);
      if (this.#fault) throw new TransportError(this.#fault);
      if (holds()) return true;
    } while (performance.now() < deadline);
    return false;
  }

  #launch(input: TransportInput): void {
    const { id } = input;
    const logic = fromCallback<TransportEvent, undefined>(({ receive }) => receive((event) => this.#hear(id, event)));
    const parent = createActor(logic).start();
    const transport = createActor(this.#network.transport(id), { parent, input, id: 'transport' });
    transport.subscribe({ error: (error) => this.#hear(id, { type: 'failed', error: error as Error }) });
    this.#running.set(id, transport);
    this.#events.set(id, []);
    transport.start();
  }

  #post({ from, to, message, reached }: Sent): void {
    const rest = to.filter((id) => !reached.has(id));
    if (!this.#fault) this.#running.get(from)?.send({ type: 'send', to: rest, message });
  }

  #hear(id: string, event: TransportEvent): void {
    if (event.type === 'failed') {
      this.#fault ??= `the transport of ${quote(id)} failed: ${oneLine(String(event.error?.message))}`;
    } else if (event.type === 'received') {
      if (!Array.isArray(event.messages)) this.#fault ??= 'a received event has no list of messages';
      else for (const message of event.messages) this.#fault ??= this.#verify(id, event.from, message);
    } else this.#events.get(id)?.push(event);
  }

  #verify(id: string, from: string, message: unknown): string | undefined {
    const sent = this.#sent[(message as Sent['message'] | undefined)?.serial ?? -1];
    if (!sent) return `${quote(id)} received a message that nobody sent`;
    const subject = `a message from ${quote(sent.from)}`;
    if (from !== sent.from) return `${subject} arrived as one from ${quote(String(from))}`;
    if (!sent.to.includes(id)) return `${subject} reached ${quote(id)}, for whom it was not meant`;
    if (canonical(message) !== canonical(sent.message)) return `${subject} was altered on its way`;
    sent.reached.add(id);
    return undefined;
  }
}
