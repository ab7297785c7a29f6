import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { beforeAll, inject } from 'vitest';
import { installedPackage, root, run } from '../package/installed';

/**
 * The releases that today's code must stay compatible with. `entries` is the folder with the source of each entry.
 * `blocks` counts the TypeScript blocks of its manual, so that none is passed over.
 * `build` makes the library and the command line, and leaves out the slow declarations and playground.
 */
export const releases = [
  {
    name: 'release 1',
    commit: 'd64d11ba0c4e1190b3dc98e619545654d090aa33',
    entries: 'src',
    blocks: { all: 25, runnable: 15 },
    build: `npm run --silent setup
      node node_modules/tsup/dist/cli-default.js --no-dts
      cp -R "$(node -e 'import("./scripts/bundle-cli.mjs").then((m) => console.log(path.dirname(m.bundleCli())))')" dist/cli`,
  },
];

/** Builds a release from the git history, once for each scratch folder. */
async function checkOut({ name, commit, build }): Promise<string> {
  const folder = join(inject('scratch'), commit);
  const finished = join(folder, '.built');
  if (existsSync(finished)) return folder;
  await run(root, 'git', ['cat-file', '-e', commit]).catch((cause) => {
    throw new Error(`${name} is commit ${commit}, which this clone lacks: run "git fetch --unshallow"`, { cause });
  });
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  await run(root, 'git', ['archive', '--output', join(folder, 'source.tar'), commit]);
  await run(folder, 'tar', ['-xf', 'source.tar']);
  await run(folder, 'sh', ['-ec', build]);
  writeFileSync(finished, '');
  return folder;
}

/** The package that a program in `project` gets as `xstate-elect`. Each version has its own copy of XState. */
function versionIn(project: string) {
  const require = createRequire(join(project, 'package.json'));
  const manifestPath = require.resolve('xstate-elect/package.json');
  const manifest = JSON.parse(readFileSync(manifestPath, 'utf8'));
  return { project, manifest, require, cli: join(manifestPath, '..', manifest.bin['xstate-elect']) };
}

/** Gives a suite `old`, the built release, and `today`, the packed package. Both are filled in before its tests. */
export function useVersions(release) {
  const versions = { old: { name: release.name }, today: { name: 'today' } };
  beforeAll(async () => {
    // Neither is left half made when the other fails.
    const making = [checkOut(release), installedPackage()];
    await Promise.allSettled(making);
    const [old, today] = await Promise.all(making);
    Object.assign(versions.old, versionIn(old));
    Object.assign(versions.today, versionIn(today));
  }, 900_000);
  return versions;
}

/** A version's code entries: `index` is imported as `xstate-elect`, `node` as `xstate-elect/node`, and so on. */
export const entriesOf = ({ manifest }) =>
  Object.keys(manifest.exports)
    .filter((path) => !path.endsWith('.json'))
    .map((path) => ({ name: path.slice(2) || 'index', specifier: `xstate-elect${path.slice(1)}` }));

/** A version's calls, each bound to a processor of that version. */
export function bound(version, processor) {
  const library = version.require('xstate-elect');
  const calls = ['elect', 'getName', 'lead', 'holdName', 'watchLeader', 'stopProcessor'];
  return {
    ...Object.fromEntries(calls.map((call) => [call, (...args) => library[call](processor, ...args)])),
    crash: () => processor.stop(),
  };
}
