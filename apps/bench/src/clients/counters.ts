import { Agent, request } from 'node:http';
import { json } from 'node:stream/consumers';
import { assign, createMachine } from 'xstate';
import type { Entities } from '../../../../packages/xstate-elect/src/index';

/** Every subject runs this one. */
export const counterMachine = createMachine({
  id: 'counter',
  types: {} as { context: { count: number }; events: { type: 'add' } },
  context: { count: 0 },
  on: { add: { actions: assign({ count: ({ context }) => context.count + 1 }) } },
});

/** One caller's way to a subject's counters. */
export interface Counters {
  /** Where the first event does not make a counter by itself. */
  create?(id: string): Promise<unknown>;
  /** Resolves with the new count, once that is stored. */
  add(id: string): Promise<number>;
}

export const ourCounters = (entities: Entities<typeof counterMachine>): Counters => ({
  add: async (id) => (await entities.ask(id, { type: 'add' }, { timeout: 60_000 })).context.count,
});

/** It uses `node:http` on connections that stay open, which costs the caller less than `fetch`. */
export function restateCounters(port: number): Counters {
  const options = {
    host: '127.0.0.1',
    port,
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    agent: new Agent({ keepAlive: true }),
  };
  const call = (path: string, body: object): Promise<unknown> =>
    new Promise((resolve, reject) => {
      const sent = request({ ...options, path: `/counter/${path}` }, (response) => {
        const fail = (answer: unknown) => reject(new Error(`Restate answered ${JSON.stringify(answer)}`));
        json(response).then(response.statusCode === 200 ? resolve : fail, reject);
      });
      sent.on('error', reject).end(JSON.stringify(body));
    });
  return {
    create: (id) => call(`${id}/create`, {}),
    async add(id) {
      const snapshot = await call(`${id}/send`, { event: { type: 'add' } });
      return (snapshot as { context: { count: number } }).context.count;
    },
  };
}
