import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { startProcessor, stopProcessor } from '../../xstate-elect/src/index';

/** One server for all the tests of a block. The returned object is filled in before they run. */
export function kept(start) {
  const server = {};
  beforeAll(async () => void Object.assign(server, await start()), 600_000);
  afterAll(() => server.stop?.());
  return server;
}

/** A processor that stops with the test. `events` has all that it has emitted. */
export function processorOn(database, options = {}) {
  const processor = startProcessor({ database, ...options });
  const events = [];
  processor.on('*', (event) => events.push(event));
  onTestFinished(() => stopProcessor(processor));
  return Object.assign(processor, { events });
}

export const tokenOf = ({ token }) => token;
export const untilAborted = ({ signal }) => new Promise((resolve) => signal.addEventListener('abort', resolve));
