import { LIMITS, TransportError } from '@xstate-elect/communicate';
import { Rig, type TestNetwork, type TransportCast } from './conformance/rig';

export type { TestNetwork, TransportCast };

/** Makes a network of its own for each check. */
export type CreateNetwork = (cast: TransportCast) => TestNetwork | Promise<TestNetwork>;

export interface TransportCheckOptions {
  /** How long one message may take to get through, resends included. 20,000 ms by default. */
  readonly timeout?: number;
}

export interface TransportCheck {
  readonly name: string;
  /** Rejects with a line that says what the transport did wrong. */
  run(createNetwork: CreateNetwork, options?: TransportCheckOptions): Promise<void>;
}

const USUAL: TransportCast = { replicas: ['a', 'b', 'c'], guests: ['g', 'h'] };

const AWKWARD: TransportCast = {
  replicas: ['*', 'a', 'a.b', '__proto__'],
  guests: ['>', 'A', '%2A', 'a b/c?d#e', '"名前"\u{1F5F3}', 'é'.repeat(LIMITS.idLength)],
};

const AWKWARD_VALUES = [
  ...['', 0, -1.5e-7, Number.MAX_SAFE_INTEGER, false, null, [], {}, [[null], { '': [] }]],
  ...['名前\u{1F5F3}', 'a\r\nb\u0000\u2028', '\ud800', '"]},[{\\', '2030-01-01T00:00:00.000Z'],
  JSON.parse('{"__proto__":{"polluted":true},"constructor":1,"type":"send"}'),
];

/** How long a check waits at its end for a message that should not come. */
const LINGER = 30;

function define(name: string, steps: (rig: Rig) => Promise<unknown>, cast = USUAL): TransportCheck {
  return {
    name,
    async run(createNetwork, { timeout = 20_000 } = {}) {
      const network = await createNetwork(cast);
      const rig = new Rig(cast, network, timeout);
      try {
        await steps(rig);
        await rig.holdsWithin(LINGER, () => false);
      } finally {
        rig.stopAll();
        await network.close?.();
      }
    },
  };
}

/** A check that asks nothing of a transport that keeps a fixed list. */
const defineForLists = (name: string, steps: (rig: Rig) => Promise<unknown>, cast = USUAL): TransportCheck =>
  define(`with followsList, ${name}`, async (rig) => rig.followsList && steps(rig), cast);

async function converse(rig: Rig, asker: string, replica: string, ...bodies: unknown[]): Promise<void> {
  await rig.deliver(asker, [replica], ...bodies);
  await rig.deliver(replica, [asker], ...bodies);
}

function converseAll(rig: Rig): Promise<unknown> {
  const { replicas, guests } = rig.cast;
  const everyone = [...replicas, ...guests];
  rig.start(...everyone);
  return Promise.all(
    replicas.flatMap((replica) => everyone.filter((id) => id !== replica).map((id) => converse(rig, id, replica))),
  );
}

async function carry(rig: Rig, bodies: unknown[]): Promise<void> {
  rig.start('a', 'b', 'g');
  for (const asker of ['b', 'g']) {
    await converse(rig, asker, 'a');
    await converse(rig, asker, 'a', ...bodies);
  }
}

async function findAll(rig: Rig): Promise<void> {
  const { replicas, guests } = rig.cast;
  const peers = replicas.map((id) => rig.peer(id));
  for (const one of [...peers, ...guests.map((id) => ({ id }))]) rig.join(one);
  await Promise.all([...replicas, ...guests].map((id) => rig.finds(id, peers)));
}

/** What every transport must do. Each check also fails on a message that is altered, misdirected or misattributed. */
export const transportChecks: readonly TransportCheck[] = [
  define('lets everyone talk with every replica', converseAll),

  define('sends one message to several peers, and to nobody else', async (rig) => {
    await converseAll(rig);
    await rig.deliver('g', ['a', 'c']);
    await rig.deliver('a', ['b', 'g']);
    await rig.deliver('b', ['a', 'c', 'g', 'h']);
  }),

  define('takes any id as plain text', converseAll, AWKWARD),

  define('carries any JSON unchanged', (rig) => carry(rig, AWKWARD_VALUES)),

  define('carries a message of 2 MB', (rig) => carry(rig, ['名前, '.repeat(250_000)])),

  define('carries 3,000 messages sent in one tick', (rig) => carry(rig, [...Array(3000).keys()])),

  define('reaches a replica that starts later, and goes on without it meanwhile', async (rig) => {
    rig.start('g', 'b');
    rig.send('g', ['a', 'b']);
    rig.send('b', ['a']);
    await converse(rig, 'g', 'b');
    rig.start('a');
    await Promise.all([converse(rig, 'g', 'a'), converse(rig, 'b', 'a')]);
  }),

  define('reaches a replica and a guest that restart', async (rig) => {
    await converseAll(rig);
    for (const id of ['a', 'g']) {
      rig.stop(id);
      await converse(rig, 'h', 'b');
      rig.start(id);
      await Promise.all([converse(rig, 'g', 'a'), converse(rig, 'b', 'a')]);
    }
  }),

  // A leader's last message is its resignation. Without it, the next one waits out the lease.
  define('sends what it holds when it is stopped', async (rig) => {
    rig.start('a');
    await rig.persist('no message sent just before a stop arrived', async (pause) => {
      rig.start('g');
      await converse(rig, 'g', 'a');
      const last = rig.send('g', ['a']);
      rig.stop('g');
      return rig.holdsWithin(pause, () => last.reached.has('a'));
    });
  }),

  defineForLists('finds everyone who has an address, itself too, and no guest', findAll, AWKWARD),

  defineForLists('finds the replicas of a configured list, while they run', async (rig) => {
    rig.start('a', 'b');
    rig.join({ id: 'g' });
    await rig.finds('g', [rig.configured('a'), rig.configured('b')]);
    rig.stop('b');
    await rig.finds('g', [rig.configured('a')]);
  }),

  defineForLists('talks with a peer, whether or not that peer lists it', async (rig) => {
    const [a, b] = [rig.peer('a'), rig.peer('b')];
    for (const one of [a, b, { id: 'g' }]) rig.join(one);
    for (const asker of ['b', 'g']) {
      await rig.list(asker, [a]);
      await converse(rig, asker, 'a');
    }
    await rig.list('a', [b]);
    await converse(rig, 'a', 'b');
    await rig.list('b', []);
    await converse(rig, 'a', 'b');
  }),

  defineForLists('reaches a peer that starts later, and then moves', async (rig) => {
    rig.join({ id: 'g' });
    await rig.list('g', [rig.peer('a')], []);
    for (const a of [rig.peer('a'), rig.peer('a', 'b')]) {
      rig.join(a);
      await rig.list('g', [a]);
      await converse(rig, 'g', 'a');
      rig.stop('a');
    }
  }),

  defineForLists('lets a configured replica gain a peer, and be heard after it is removed', async (rig) => {
    rig.start('a', 'b');
    const [a, newcomer] = [rig.peer('a'), rig.peer('g', 'c')];
    rig.join(newcomer);
    await rig.list('a', [newcomer]);
    await converse(rig, 'a', 'g');
    await rig.list('b', [a, newcomer], [newcomer]);
    await converse(rig, 'b', 'a');
    await converse(rig, 'b', 'g');
  }),
];

/** Runs every check, and rejects with the first that fails. */
export async function checkTransport(createNetwork: CreateNetwork, options?: TransportCheckOptions): Promise<void> {
  for (const { name, run } of transportChecks) {
    try {
      await run(createNetwork, options);
    } catch (cause) {
      throw new TransportError(`the check "${name}" failed: ${(cause as Error).message}`, { cause });
    }
  }
}
