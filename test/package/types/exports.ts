import { createActor, fromPromise, setup, toPromise } from 'xstate';
import * as elect from 'xstate-elect';
import { broadcastTransport, startTabProcessor } from 'xstate-elect/browser';
import * as machines from 'xstate-elect/machines';
import { fileStorage, portTransport, webSocketTransport } from 'xstate-elect/node';
import { useLeadership } from 'xstate-elect/react';
import { simulate, startRun, testPaths } from 'xstate-elect/testing';

export const network = elect.memoryNetwork();
export const processor = elect.startProcessor({ replicas: ['a'], transport: network.transport });
export const processorSnapshot = processor.getSnapshot();
export const tab = startTabProcessor();
export const plugIns = [fileStorage('.'), webSocketTransport(), portTransport([]), broadcastTransport({ name: 'n' })];

export const job = elect.whileLeader(fromPromise(async ({ input }: { input: { token: number } }) => input.token));
export const leader = createActor(job, { input: { processor, key: 'k' } });
export const leaderSnapshot = leader.getSnapshot();
export const result = toPromise(leader);

export const app = setup({ actors: { ...machines, job } }).createMachine({
  invoke: [
    { id: 'job', src: 'job', input: { processor, key: 'k' } },
    { id: 'election', src: 'electionMachine', input: { processor, key: 'k' } },
    { id: 'name', src: 'getNameMachine', input: { processor, pool: 'p', size: 2 } },
    { id: 'leadership', src: 'leadershipMachine', input: { processor, key: 'k' } },
  ],
});
export const actor = createActor(app);
// One by one: XState's type for all of `children` is not valid once it is written out, whatever the actors are.
export const { job: jobChild, election, name, leadership } = actor.getSnapshot().children;
export const provided = machines.electionMachine.provide({});

export const calls = [
  elect.elect(processor, { key: 'k' }),
  elect.getName(processor, { pool: 'p', size: 1 }),
  elect.holdName(processor, { pool: 'p', size: 1 }, (term) => term),
] as const;
export const paths = testPaths(setup({}).createMachine({}));
export const jobEvents = paths[0]?.steps[0]?.jobEvents;
export const summary = simulate({});
export const run = startRun({});
export const useLeader = () => useLeadership(processor, { key: 'k' });

const till = setup({
  types: {} as {
    context: { total: number };
    events: { type: 'add'; by: number };
    emitted: { type: 'added' };
    input: number;
    output: string;
  },
}).createMachine({ context: ({ input }) => ({ total: input }), output: 'closed' });
export const shared = elect.singleton(till, { version: 2, migrate: (persisted) => persisted });
export const sharedActor = createActor(shared, { input: { processor, key: 'k', input: 0 } });
export const sharedSnapshot = sharedActor.getSnapshot();
export const answer = elect.ask(sharedActor, { type: 'add', by: 1 });
export const sharedState = sharedSnapshot.state;
export const stored = elect.whenStored(sharedActor);
export const shop = setup({ actors: { shared } }).createMachine({
  invoke: { id: 'till', src: 'shared', input: { processor, key: 'k', input: 0 } },
});
export const shopActor = createActor(shop);
export const { till: tillChild } = shopActor.getSnapshot().children;
export const shopPaths = testPaths(shop, { singletons: { till: { events: [{ type: 'add', by: 1 }] } } });
export const singletonEvents = shopPaths[0]?.steps[0]?.singletonEvents;
export const entities = elect.startEntities(processor, { kind: 'k', machine: setup({}).createMachine({}) });
export const entity = [entities.read('id'), entities.ask('id', { type: 'add' })] as const;

export const storage: elect.Storage = {
  open(_replica: string, events: elect.StorageEvents): elect.Log {
    events.loaded([]);
    return { put: (_key, _value, durable) => durable(), close() {} };
  },
};
