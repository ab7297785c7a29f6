import { once } from 'node:events';
import { createServer } from 'node:http';
import { createWebSocketInspector } from '@statelyai/inspect';
import { expect, onTestFinished, test, vi } from 'vitest';
import { WebSocketServer } from 'ws';
import { elect, lead, startProcessor, stopProcessor, whenReady } from '../src/index';
import { webSocketTransport } from '../src/node';

const SECRET = 'a secret that must stay in its closure';

async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `ws://127.0.0.1:${server.address().port}`;
}

test('the Stately inspector gets every actor, event and snapshot of an election, and never the secret', async () => {
  const viewer = createServer();
  const frames = [];
  new WebSocketServer({ server: viewer }).on('connection', (socket) => {
    socket.on('message', (frame) => frames.push(String(frame)));
  });
  const inspector = createWebSocketInspector({ url: await listening(viewer) });
  onTestFinished(() => inspector.stop());
  await once(viewer, 'upgrade');

  const servers = { a: createServer(), b: createServer(), c: createServer() };
  const replicas = {};
  for (const [id, server] of Object.entries(servers)) replicas[id] = await listening(server);
  const created = new Set();
  const inspect = (event) => {
    if (event.type === '@xstate.actor') created.add(event.actorRef.sessionId);
    inspector.inspect.next(event);
  };
  const processors = Object.entries(servers).map(([id, server]) =>
    startProcessor({
      id,
      replicas,
      protocol: 'paper',
      inspect,
      transport: webSocketTransport({ secret: SECRET, server }),
    }),
  );
  await Promise.all(processors.map(whenReady));
  const results = await Promise.all(processors.map((processor) => elect(processor, { key: 'k', timeout: 50_000 })));
  await lead(processors[0], { key: 'k', lease: 30_000 }, () => {});
  await Promise.all(processors.map(stopProcessor));
  await vi.waitFor(
    () => expect(frames.filter((frame) => /"status":"done".*"value":"stopped"/.test(frame))).toHaveLength(3),
    30_000,
  );

  const seen = frames.map((frame) => JSON.parse(frame));
  const ofType = (type) => seen.filter((event) => event.type === `@xstate.${type}`);
  const actors = new Map(ofType('actor').map((actor) => [actor.sessionId, actor]));
  const nameOf = (sessionId) => actors.get(sessionId)?.name;
  const names = [...actors.values()].map(({ name }) => name);
  expect(new Set(actors.keys())).toEqual(created);
  expect(names.filter((name) => !/^[a-zA-Z]+$/.test(name))).toEqual([]);

  const charts = {
    a: 'ready',
    replica: 'voting',
    election: 'won',
    leaderElect: 'sifting',
    doorway: 'closing',
    preRound: 'undecided',
    heterogeneousPoisonPill: 'survived',
    commit: 'asking',
    lead: 'follower',
  };
  for (const [name, state] of Object.entries(charts)) {
    const { definition } = [...actors.values()].find((actor) => actor.name === name);
    expect(JSON.parse(definition).states, name).toHaveProperty(state);
  }
  for (const type of ['event', 'snapshot']) {
    const heardOf = new Set(ofType(type).map(({ sessionId }) => sessionId));
    expect([...actors.keys()].filter((id) => !heardOf.has(id)).map(nameOf), type).toEqual([]);
  }

  const winners = ofType('snapshot').filter(
    ({ sessionId, snapshot }) => nameOf(sessionId) === 'election' && snapshot.value === 'won',
  );
  expect(winners.map(({ rootId }) => nameOf(rootId))).toEqual([results.find(({ won }) => won).winner]);
  const arrows = ofType('event').map(
    ({ sourceId, sessionId, event }) => `${nameOf(sourceId)} → ${nameOf(sessionId)} ${event.type}`,
  );
  expect(arrows).toEqual(expect.arrayContaining(['a → b request.door', 'b → a reply.ok', 'c → a request.door']));
  expect(frames.filter((frame) => frame.includes(SECRET))).toEqual([]);
});
