import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync, transformSync } from 'esbuild';
import { beforeAll, describe, expect, inject, it } from 'vitest';
import { lacks } from '../../packages/test-support/programs';
import { installedPackage, manifest, project, root, run, tarball } from './installed';
import { compile } from './typescript';

const SLOW = 600_000;

/** All that each entry exports. A name that is published cannot be taken back. */
const ENTRIES = {
  'xstate-elect': `startProcessor whenReady stopProcessor memoryNetwork elect getName lead holdName watchLeader
    leadershipMachine whileLeader ElectError InvalidInputError NoQuorumError PoolExhaustedError RefusedError
    ProcessorStoppedError ClusterChangedError LeadershipLostError StorageError TransportError`,
  'xstate-elect/machines': `processorMachine replicaMachine communicateMachine poisonPillMachine
    heterogeneousPoisonPillMachine doorwayMachine gateMachine preRoundMachine leaderElectMachine electionMachine
    getNameMachine leadershipMachine followMachine searchMachine tenureMachine`,
  'xstate-elect/node': 'webSocketTransport fileStorage portTransport',
  'xstate-elect/nats': 'natsTransport',
  'xstate-elect/browser': 'startTabProcessor webSocketTransport broadcastTransport',
  'xstate-elect/react': 'useLeadership',
  'xstate-elect/testing': 'simulate startRun adversaries checkHistory testPaths checkTransport transportChecks',
};

const tool = (name, args) => run(root, join(root, 'node_modules/.bin', name), args);
const npx = (folder, ...args) => run(folder, 'npx', ['--no', '--', 'xstate-elect', ...args]);

async function expectFirstStepsToWork(folder) {
  const [, example] = /^```ts\n([\s\S]*?)^```/m.exec(readFileSync(join(root, 'README.md'), 'utf8'));
  const promised = [...example.matchAll(/\/\/ prints: (.*)/g)].map(([, text]) => text);
  writeFileSync(join(folder, 'first.js'), transformSync(example, { loader: 'ts' }).code);
  const { stdout, stderr } = await run(folder, process.execPath, ['first.js']);
  expect([stdout, stderr]).toEqual([expect.stringMatching(/\S/), '']);
  for (const text of promised) expect(stdout).toContain(text);

  expect((await npx(folder, 'demo')).stdout).toMatch(
    /took over with token[\s\S]*Election "second": \w won; \w, \w lost/,
  );
}

describe('the package from npm pack, with no optional peer', { timeout: SLOW }, () => {
  let folder;
  beforeAll(async () => {
    folder = await project(join(inject('scratch'), 'bare'), [await tarball()]);
  }, SLOW);

  it("runs the README's first example and the demo", () => expectFirstStepsToWork(folder));

  it.each([
    [['demo', '--inspect'], '@statelyai/inspect'],
    [['status', '--nats', '', '--cluster', 'a'], '@nats-io/transport-node@3.4'],
  ])('says which package %j needs', async (args, peer) => {
    const stderr = expect.stringMatching(new RegExp(`^error: .*npm install ${peer}\n$`));
    await expect(npx(folder, ...args)).rejects.toMatchObject({ code: 2, stderr });
  });

  it('bundles for a browser, with nothing of Node', () => {
    const contents = "export * from 'xstate-elect'; export * from 'xstate-elect/browser';";
    const { warnings } = buildSync({ stdin: { contents, resolveDir: folder }, bundle: true, write: false });
    expect(warnings).toEqual([]);
  });

  it('is clean under publint and attw', async () => {
    expect((await tool('publint', ['--strict', await tarball()])).stdout).toContain('All good');
    expect((await tool('attw', [await tarball()])).stdout).toContain('No problems found');
  });
});

describe('every entry', { timeout: SLOW }, () => {
  it.each([
    ['import', 'mjs', 'await import'],
    ['require', 'cjs', 'require'],
  ])('loads with %s, shares one copy of the classes, and starts nothing', async (_, extension, load) => {
    const folder = await installedPackage();
    const program = `(async () => {
      const entries = {};
      for (const name of ${JSON.stringify(Object.keys(ENTRIES))}) entries[name] = ${load}(name);
      const { startProcessor, stopProcessor, memoryNetwork, elect, InvalidInputError } = entries['xstate-elect'];
      const processor = startProcessor({ id: 'a', replicas: ['a'], transport: memoryNetwork().transport });
      const { won } = await elect(processor, { key: 'key' });
      await stopProcessor(processor);
      const error = await (async () => entries['xstate-elect/node'].fileStorage(''))().catch((error) => error);
      const names = Object.entries(entries).map(([name, entry]) => [name, Object.keys(entry).sort()]);
      console.log(JSON.stringify({ won, shared: error instanceof InvalidInputError, ...Object.fromEntries(names) }));
    })();`;
    writeFileSync(join(folder, `entries.${extension}`), program);
    const { stdout } = await run(folder, process.execPath, [`entries.${extension}`]);
    const exported = Object.entries(ENTRIES).map(([name, all]) => [name, all.split(/\s+/).sort()]);
    expect(JSON.parse(stdout)).toEqual({ won: true, shared: true, ...Object.fromEntries(exported) });
    expect(Object.values(manifest.exports).filter((entry) => entry.import)).toHaveLength(exported.length);
  });

  it('has declarations that pass without skipLibCheck', async () => {
    const folder = join(await installedPackage(), 'declarations');
    const imports = Object.keys(ENTRIES).map((name, index) => `export * as entry${index} from '${name}';`);
    mkdirSync(folder, { recursive: true });
    for (const file of ['entries.mts', 'entries.cts']) writeFileSync(join(folder, file), imports.join('\n'));
    expect(await compile(folder, { skipLibCheck: false })).toBe('');
  });
});

describe.skipIf(lacks('git') || !existsSync(join(root, '.git')))('the package from a git URL', () => {
  it("builds itself, and runs the README's first example and the demo", { timeout: SLOW }, async () => {
    const commit = (await run(root, 'git', ['rev-parse', 'HEAD'])).stdout.trim();
    await expectFirstStepsToWork(
      await project(join(inject('scratch'), 'git'), [`git+${pathToFileURL(root)}#${commit}`]),
    );
  });
});
