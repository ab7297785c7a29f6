import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync, transformSync } from 'esbuild';
import { beforeAll, describe, expect, inject, it } from 'vitest';
import { temporaryFolder } from '../../packages/test-support/cli';
import { lacks } from '../../packages/test-support/programs';
import { freePort } from '../../packages/transports/test/support/networks';
import { machines } from '../../packages/xstate-elect/build/statecharts/generate';
import { toJson } from '../../packages/xstate-elect/build/statecharts/json.mjs';
import { installedPackage, manifest, project, root, run, tarball } from './installed';
import { compile } from './typescript';

const SLOW = 600_000;

/** All that each entry exports. A name that is published cannot be taken back. */
const ENTRIES = {
  'xstate-elect': `startProcessor whenReady stopProcessor changeReplicas memoryNetwork elect getName lead holdName
    watchLeader withLock watchNames LockBusyError singleton ask whenStored startEntities OutcomeUnknownError
    leadershipMachine whileLeader ElectError InvalidInputError NoQuorumError PoolExhaustedError RefusedError
    ProcessorStoppedError ClusterChangedError LeadershipLostError StorageError TransportError`,
  'xstate-elect/machines': `processorMachine replicaMachine communicateMachine poisonPillMachine
    heterogeneousPoisonPillMachine doorwayMachine gateMachine preRoundMachine leaderElectMachine electionMachine
    getNameMachine leadershipMachine followMachine searchMachine tenureMachine`,
  'xstate-elect/node': 'webSocketTransport fileStorage portTransport',
  'xstate-elect/nats': 'natsTransport',
  'xstate-elect/postgres': 'postgresDatabase',
  'xstate-elect/redis': 'redisDatabase',
  'xstate-elect/sqlite': 'sqliteDatabase',
  'xstate-elect/database': 'defineDatabase checkDatabase',
  'xstate-elect/browser': 'startTabProcessor webSocketTransport broadcastTransport',
  'xstate-elect/react': 'useLeadership',
  'xstate-elect/testing': 'simulate startRun adversaries checkHistory testPaths checkTransport transportChecks',
};

const tool = (name, args) => run(root, join(root, 'node_modules/.bin', name), args);
const inPackage = (folder, ...path) => join(folder, 'node_modules/xstate-elect', ...path);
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
    [['elect', 'k', '--database', 'postgres://127.0.0.1:1/none'], 'pg'],
    [['elect', 'k', '--database', 'redis://127.0.0.1:1'], 'ioredis'],
  ])('says which package %j needs', async (args, peer) => {
    const stderr = expect.stringMatching(new RegExp(`^error: .*npm install ${peer}\n$`));
    await expect(npx(folder, ...args)).rejects.toMatchObject({ code: 2, stderr });
  });

  it('bundles for a browser, with nothing of Node', () => {
    const contents = "export * from 'xstate-elect'; export * from 'xstate-elect/browser';";
    const { warnings } = buildSync({ stdin: { contents, resolveDir: folder }, bundle: true, write: false });
    expect(warnings).toEqual([]);
  });

  it("leaves a replica's statecharts out of a page that leads among tabs", () => {
    const chartsIn = (contents) => {
      const { outputFiles } = buildSync({ stdin: { contents, resolveDir: folder }, bundle: true, write: false });
      return ['replica', 'change', 'discovery', 'rollCall'].filter((id) => outputFiles[0].text.includes(`id: "${id}"`));
    };
    const page = "export { lead } from 'xstate-elect'; export { startTabProcessor } from 'xstate-elect/browser';";
    expect(chartsIn(page)).toEqual([]);
    expect(chartsIn("export { startProcessor } from 'xstate-elect';")).toHaveLength(4);
  });

  it('has the JSON of each machine and no other, as a file and as an export', () => {
    const names = machines.map(({ id }) => `${id}.json`);
    expect(readdirSync(inPackage(folder, 'statecharts')).sort()).toEqual(names.sort());
    const require = createRequire(join(folder, 'package.json'));
    for (const machine of machines) {
      expect(require(`xstate-elect/statecharts/${machine.id}.json`)).toEqual(JSON.parse(toJson(machine)));
    }
  });

  /** The packages that esbuild copied into a file of dist. It puts the path of each module in a comment. */
  const bundledIn = (file) =>
    readFileSync(inPackage(folder, 'dist', file), 'utf8').match(/(?<=^\/\/ .*\/node_modules\/)(@[^/]+\/)?[^/]+/gm) ??
    [];
  const scripts = () =>
    readdirSync(inPackage(folder, 'dist'), { recursive: true }).filter((file) => /\.c?js$/.test(file));

  it('has the licence of each package that it bundles', () => {
    const names = [...new Set(scripts().flatMap(bundledIn))];
    const lines = readFileSync(inPackage(folder, 'dist/THIRD-PARTY-LICENSES'), 'utf8').split('\n');
    expect(names).toContain('nanoid');
    expect(names.filter((name) => !lines.includes(name))).toEqual([]);
  });

  it('has the Prometheus client only in what `serve` loads', () => {
    const holders = scripts().filter((file) => bundledIn(file).includes('prom-client'));
    expect(holders).toEqual([expect.stringMatching(/^cli.serve-\w+\.js$/)]);
    expect(existsSync(join(folder, 'node_modules/prom-client'))).toBe(false);
  });

  it('works in a server bundle that has empty modules for optional peers, as Next.js makes it', async () => {
    const contents = `
      import { elect, startProcessor } from 'xstate-elect';
      import { webSocketTransport } from 'xstate-elect/node';
      const replicas = { a: 'ws://127.0.0.1:${await freePort()}' };
      const [, guest] = ['a', 'g'].map((id) => startProcessor({ id, replicas, transport: webSocketTransport() }));
      elect(guest, { key: 'k', timeout: 30000 }).then(({ winner }) => (console.log(winner), process.exit()));`;
    const [empty, outfile] = ['empty.cjs', 'server.cjs'].map((name) => join(folder, name));
    writeFileSync(empty, '');
    const alias = { bufferutil: empty, 'utf-8-validate': empty };
    buildSync({ stdin: { contents, resolveDir: folder }, alias, outfile, bundle: true, platform: 'node' });
    expect((await run(folder, process.execPath, [outfile])).stdout).toBe('g\n');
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

/** The URL of a new repository whose one commit is the working tree, so that uncommitted changes are tested too. */
async function workingTreeUrl() {
  const repository = temporaryFolder();
  const settings = ['user.name=test', 'user.email=test@example.com', 'commit.gpgSign=false', 'core.hooksPath='];
  const flags = [`--git-dir=${repository}`, `--work-tree=${root}`, ...settings.flatMap((setting) => ['-c', setting])];
  await run(repository, 'git', ['init', '--bare']);
  await run(root, 'git', [...flags, 'add', '--all']);
  await run(root, 'git', [...flags, 'commit', '--quiet', '--message', 'The working tree']);
  return `git+${pathToFileURL(repository)}`;
}

describe.skipIf(lacks('git'))('the package from a git URL', () => {
  it("builds what npm pack does, and runs the README's first example and the demo", { timeout: SLOW }, async () => {
    const folder = await project(temporaryFolder(), [await workingTreeUrl()]);
    // The names of the chunks hold a hash of their code. The order of declarations differs from build to build, and so
    // does their hash.
    const filesIn = (user) =>
      readdirSync(inPackage(user), { recursive: true })
        .map((file) => file.replace(/-[\w-]{8}(?=\.d\.c?ts$)/, ''))
        .sort();
    expect(filesIn(folder)).toEqual(filesIn(await installedPackage()));
    await expectFirstStepsToWork(folder);
  });
});
