import { once } from 'node:events';
import { describe, expect, it, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { start, until } from '../../../packages/test-support/cli';
import { planCluster, ready } from './support';

const ADDRESS = /Inspector: open http:\/\/(127\.0\.0\.1:\d+)\n/;

/** Stands in for the page, so that no test loads the hosted viewer. */
function view(host, origin = `http://${host}`) {
  const socket = new WebSocket(`ws://${host}/events`, { origin });
  const events = [];
  socket.on('message', (data) => events.push(JSON.parse(String(data)))).on('error', () => undefined);
  onTestFinished(() => socket.terminate());
  return { socket, events };
}

describe('--inspect', () => {
  it("shows a late viewer a replica's statecharts, without the secret, and refuses other pages", async () => {
    const cluster = await planCluster({ env: { XSTATE_ELECT_SECRET: 'open sesame' } });
    const a = cluster.serve('a', '--inspect');
    await Promise.all([a, cluster.serve('b'), cluster.serve('c')].map(ready));
    const [, host] = await a.says(ADDRESS);
    const { events } = view(host);
    await until(() => events.some(({ snapshot }) => snapshot?.value === 'ready'));
    const charts = events.flatMap(({ definition }) => (definition ? JSON.parse(definition).id : []));
    expect(charts).toEqual(expect.arrayContaining(['processor', 'replica']));
    expect(JSON.stringify(events)).not.toContain('sesame');

    const [error] = await once(view(host, 'http://127.0.0.1:1').socket, 'error');
    expect(error.message).toMatch(/401/);
    a.child.kill('SIGTERM');
    expect((await a.ended).code).toBe(0);
  });

  it("keeps the demo's processes apart, and stays until it is interrupted", async () => {
    const demo = start(['demo', '--processors', '3', '--inspect']);
    const [, host] = await demo.says(ADDRESS);
    const { events } = view(host);
    await demo.says(/Press Ctrl-C/);
    const actors = events.filter(({ type }) => type === '@xstate.actor');
    expect(
      actors
        .filter(({ parentId }) => !parentId)
        .map(({ name }) => name)
        .sort(),
    ).toEqual(['a', 'b', 'c']);
    expect(new Set(actors.map(({ sessionId }) => sessionId)).size).toBe(actors.length);
    demo.child.kill('SIGINT');
    expect((await demo.ended).code).toBe(130);
  });
});
