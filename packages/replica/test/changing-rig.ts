import { lead, startProcessor } from '@xstate-elect/leadership';
import { readCluster, whenReady } from '@xstate-elect/processor';
import { memoryNetwork } from '@xstate-elect/transports';
import { onTestFinished, vi } from 'vitest';
import { fromCallback } from 'xstate';

// Clusters on the memory network and fake timers, for the tests of changes of the list.

/** Loses the chosen messages and, as a transport that has to dial does, requests to any that it was not told to reach. */
function losing(transport, isLost) {
  const logic = fromCallback((actor) => {
    const { id, replicas } = actor.input;
    let peers = replicas;
    const arrives = (to, message) => (message.type !== 'request' || peers.includes(to)) && !isLost(id, to, message);
    function filtered(command) {
      if (command.type === 'peers') peers = command.peers.map((peer) => peer.id);
      if (command.type !== 'send') return command;
      return { ...command, to: command.to.filter((to) => arrives(to, command.message)) };
    }
    return transport.config({ ...actor, receive: (take) => actor.receive((command) => take(filtered(command))) });
  });
  return Object.assign(logic, { followsList: true });
}

/** A disk that outlasts its processor. While it `isHung`, no write becomes durable. */
export function newDisk() {
  const entries = new Map();
  const disk = {
    isHung: false,
    open(_id, { loaded }) {
      loaded([...entries]);
      const put = (key, value, durable) => {
        if (disk.isHung) return;
        entries.set(key, value);
        durable();
      };
      return { put, close() {} };
    },
  };
  return disk;
}

export function setUp() {
  vi.useFakeTimers();
  const network = memoryNetwork({ delay: 1 });
  /** A test sets `isLost(from, to, message)`. */
  const faults = { isLost: (_from, _to, _message) => false };
  const transport = losing(network.transport, (...packet) => faults.isLost(...packet));
  const all = new Map();
  const events = [];
  onTestFinished(() => {
    for (const processor of all.values()) processor.stop();
    vi.useRealTimers();
  });
  function start(id, options) {
    const processor = startProcessor({ id, transport, ...options });
    processor.on('*', (event) => events.push({ by: id, ...event }));
    return all.set(id, processor).get(id);
  }
  const copy = (id, more) => start(id, { join: ['app'], address: id, ...more });
  return { network, faults, all, events, start, copy };
}

/** Lets time pass until the promise settles. */
export async function settled(promise, limit = 60_000) {
  let isOver = false;
  promise.finally(() => (isOver = true)).catch(() => {});
  for (let time = 0; !isOver && time < limit; time += 10) await vi.advanceTimersByTimeAsync(10);
  if (!isOver) throw new Error(`not settled within ${limit} ms`);
  return promise;
}

export const pass = (ms) => vi.advanceTimersByTimeAsync(ms);
export const votersOf = async (processor) => (await settled(readCluster(processor))).voters;

/** Leads until the test ends, and counts its terms. */
export function leadOn(processor, key) {
  const terms = [];
  const job = ({ token, signal }) => {
    terms.push({ token, signal });
    return new Promise((resolve) => signal.addEventListener('abort', resolve));
  };
  lead(processor, { key }, job).catch(() => {});
  return terms;
}

export async function listed() {
  const rig = setUp();
  const replicas = ['a', 'b', 'c'];
  for (const id of replicas) rig.start(id, { replicas });
  const guest = rig.start('guest', { replicas });
  await settled(whenReady(guest));
  return { ...rig, guest, replicas, newcomer: (id) => rig.start(id, { join: ['a'], address: id }) };
}

export async function joined(count = 3) {
  const rig = setUp();
  for (let at = 0; at < count; at++) rig.copy(`p${at}`);
  const guest = rig.start('guest', { join: ['app'] });
  await settled(Promise.all([...rig.all.values()].map(whenReady)));
  return { ...rig, guest };
}
