import { MessageChannel } from 'node:worker_threads';
import { describe, expect, it } from 'vitest';
import { fromCallback } from 'xstate';
import { lacks } from '../../test-support/programs';
import { memoryNetwork } from '../../xstate-elect/src/index';
import { natsTransport } from '../../xstate-elect/src/nats';
import { portTransport, webSocketTransport } from '../../xstate-elect/src/node';
import { checkTransport, transportChecks } from '../src/conformance';
import { addressesOf, certificate, natsServer } from './support/networks';

const everywhere = (transport, addresses = undefined) => ({ transport: () => transport, addresses });

function ports({ replicas, guests }) {
  const everyone = [...replicas, ...guests];
  const ends = new Map(everyone.map((id) => [id, []]));
  for (const [index, replica] of replicas.entries()) {
    for (const other of everyone.slice(index + 1)) {
      const { port1, port2 } = new MessageChannel();
      ends.get(replica).push(port1);
      ends.get(other).push(port2);
    }
  }
  return {
    transport: (id) => portTransport(ends.get(id)),
    close: () => [...ends.values()].flat().map((port) => port.close()),
  };
}

const networks = [
  ['memory', () => everywhere(memoryNetwork().transport)],
  ['faulty memory', () => everywhere(memoryNetwork({ delay: [0, 5], loss: 0.05, duplicate: 0.2, seed: 1 }).transport)],
  ['WebSocket', async ({ replicas }) => everywhere(webSocketTransport({ secret: 's' }), await addressesOf(replicas))],
  [
    'WebSocket over TLS',
    async ({ replicas }) =>
      everywhere(webSocketTransport({ secret: 's', tls: certificate() }), await addressesOf(replicas, 'wss')),
    'openssl',
  ],
  ['NATS', async () => everywhere(natsTransport({ servers: (await natsServer()).url })), 'nats-server'],
  ['ports', ports],
];

for (const [network, create, ...needs] of networks) {
  describe.skipIf(lacks(...needs))(network, () => {
    for (const { name, run } of transportChecks) it(name, () => run(create));
  });
}

/** A sound transport, but for the parts that are given. */
function homemade({
  write = JSON.stringify,
  sender = (id) => id,
  matches = (id, to) => id === to,
  schedule = (deliver, _isRunning) => queueMicrotask(deliver),
  joins = (_hasRunBefore) => true,
  event = (from, message) => ({ type: 'received', from, messages: [message] }),
}) {
  return () => {
    const members = new Map();
    const seen = new Set();
    return everywhere(
      fromCallback(({ input: { id }, sendBack, receive }) => {
        let isRunning = true;
        if (joins(seen.has(id))) members.set(id, sendBack);
        seen.add(id);
        receive(({ to, message }) => {
          const text = write(message);
          const deliver = () => {
            for (const [member, notify] of members) {
              if (text && to.some((peer) => matches(member, peer))) notify(event(sender(id), JSON.parse(text)));
            }
          };
          schedule(deliver, () => isRunning);
        });
        return () => {
          isRunning = false;
          members.delete(id);
        };
      }),
    );
  };
}

const withoutLarge = (message) => (JSON.stringify(message).length < 1e6 ? JSON.stringify(message) : '');

describe('the suite', () => {
  it('passes a sound transport of a few lines', () => checkTransport(homemade({})));

  it.each([
    ['delivers nothing', { matches: () => false }, /talk with every replica.*did not reach/],
    ['delivers to everyone', { matches: () => true }, /for whom it was not meant/],
    ['never answers a guest', { matches: (id, to) => id === to && id !== 'h' }, /did not reach "h"/],
    ['misnames the sender', { sender: () => 'a' }, /arrived as one from "a"/],
    ['folds the case of ids', { sender: (id) => id.toLowerCase() }, /any id.*from "A" arrived as one from "a"/],
    ['takes * for a wildcard', { matches: (id, to) => id === to || id === '*' }, /any id.*reached "\*"/],
    ['mangles text', { write: (message) => JSON.stringify(message).replace('名', '?') }, /any JSON.*was altered/],
    ['drops large messages', { write: withoutLarge }, /2 MB.*did not reach/],
    ['forgets who restarts', { joins: (hasRunBefore) => !hasRunBefore }, /that restart.*did not reach/],
    ['drops its queue at a stop', { schedule: (go, isOn) => queueMicrotask(() => isOn() && go()) }, /before a stop/],
    ['sends a bare message', { event: (from, message) => ({ type: 'received', from, message }) }, /no list/],
    ['throws', { write: () => JSON.parse('') }, /the transport of "." failed/],
  ])('fails a transport that %s', async (_, fault, verdict) => {
    await expect(checkTransport(homemade(fault), { timeout: 200 })).rejects.toThrow(verdict);
  });
});
