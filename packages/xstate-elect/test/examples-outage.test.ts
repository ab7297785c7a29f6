// The manual's examples as they are printed, in virtual time. Vitest fails a run that has an unhandled rejection.
import { transformSync } from 'esbuild';
import { expect, onTestFinished, test, vi } from 'vitest';
import * as xstate from 'xstate';
import { keptStorage, tick, track, until } from '../../test-support/cluster';
import { blocksOf, pages } from '../../test-support/pages';
import * as library from '../src/index';

const AsyncFunction = (async () => {}).constructor;
const OUTAGE = 120_000;

/** Runs the first example that holds `mark`, with these in place of its imports and globals. */
function runExample(mark, given) {
  const { code } = pages.flatMap(blocksOf).find((block) => block.code.includes(mark));
  const body = transformSync(code.replace(/^import [^;]*;$/gm, ''), { loader: 'ts' }).code;
  const names = { ...xstate, ...library, ...given };
  return track(AsyncFunction(`{ ${Object.keys(names)} }`, `{ ${body} }`)(names));
}

function stage() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date', 'performance'] });
  const network = library.memoryNetwork({ delay: 1 });
  const processors = [];
  onTestFinished(() => {
    for (const processor of processors) processor.stop();
    vi.useRealTimers();
  });
  function startProcessor(options) {
    processors.push(library.startProcessor(options));
    return processors.at(-1);
  }
  return { network, startProcessor, cut: () => network.partition(['a'], ['b'], ['c']) };
}

test('the example of one leader stops its job in an outage, and works again afterwards', async () => {
  const { network, startProcessor, cut } = stage();
  const said = [];
  let finish;
  const example = runExample('whileLeader(job)', {
    startProcessor,
    memoryNetwork: () => network,
    console: { log: (line) => said.push(line) },
    setTimeout: (act) => {
      finish = act;
    },
  });
  await until(() => said.length > 0);
  cut();
  await tick(OUTAGE);
  expect(said).toEqual(['working with token 1', 'stopped']);
  network.heal();
  await tick(10_000);
  finish();
  await tick(10_000);
  expect(said).toEqual(['working with token 1', 'stopped', 'working with token 2', 'stopped']);
  expect([example.status, vi.getTimerCount()]).toEqual(['resolved', 0]);
});

test('the example of a listed cluster waits through an outage, and then leads', async () => {
  const { network, startProcessor, cut } = stage();
  cut();
  const copies = ['a', 'b', 'c'].map((id) =>
    runExample('REPLICA_ID', {
      startProcessor,
      webSocketTransport: () => network.transport,
      fileStorage: keptStorage,
      process: { env: { REPLICA_ID: id } },
    }),
  );
  await tick(OUTAGE);
  expect(copies.map(({ status }) => status)).toEqual(['pending', 'pending', 'pending']);
  network.heal();
  await tick(30_000);
  expect(copies.map(({ status }) => status)).toEqual(['resolved', 'resolved', 'resolved']);
});

test("the README's copies find each other, and each takes the lock", async () => {
  const { network, startProcessor } = stage();
  const copies = [1, 2, 3, 4].map((host) =>
    runExample('join: [', {
      startProcessor,
      webSocketTransport: () => network.transport,
      process: { env: { POD_IP: `10.0.0.${host}` } },
    }),
  );
  await tick(10_000);
  expect(copies.map(({ status }) => status)).toEqual(['resolved', 'resolved', 'resolved', 'resolved']);
});
