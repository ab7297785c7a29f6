import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { inject } from 'vitest';

export const root = join(import.meta.dirname, '../..');
export const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** An npm script describes the checkout in the environment, and a user's shell would not. */
const userEnv = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_)|npm_config_local_prefix|NODE_(ENV|PATH))/.test(name),
  ),
);

export const run = (cwd: string, program: string, args: string[]) =>
  promisify(execFile)(program, args, { cwd, env: userEnv, timeout: 600_000 });

/** Makes a user's project in `folder`, and installs these packages there. */
export async function project(folder: string, packages: string[]): Promise<string> {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "name": "user", "private": true, "type": "module" }\n');
  await run(folder, 'npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', ...packages]);
  return folder;
}

// Both are made once a run and shared. The files that use them run one at a time, in the integration tier.

/** The path of what `npm pack` makes. */
export async function tarball(): Promise<string> {
  const path = join(inject('scratch'), `${manifest.name}-${manifest.version}.tgz`);
  if (!existsSync(path)) {
    const { stdout } = await run(root, 'npm', ['pack', '--json', '--pack-destination', inject('scratch')]);
    return join(inject('scratch'), JSON.parse(stdout)[0].filename);
  }
  return path;
}

/** A project outside the checkout with the packed package, the peers that need no compiler, and the examples' tools. */
export async function installedPackage(): Promise<string> {
  const folder = join(inject('scratch'), 'installed');
  if (existsSync(join(folder, 'package-lock.json'))) return folder;
  const tools = ['typescript', 'tsx', '@types/node', '@types/react', '@types/react-dom', 'react-dom'];
  const others = [...Object.keys(manifest.peerDependencies), ...tools].filter((name) => name !== 'better-sqlite3');
  return project(folder, [
    await tarball(),
    ...others.map((name) => `${name}@${manifest.devDependencies[name] ?? '*'}`),
  ]);
}

/** A project with the packed package beside this version of XState, and what it takes to check types. */
export async function withXState(version: string): Promise<string> {
  const folder = join(inject('scratch'), `xstate-${version}`);
  if (existsSync(join(folder, 'package-lock.json'))) return folder;
  const tools = ['typescript', '@types/node', '@types/react'].map(
    (name) => `${name}@${manifest.devDependencies[name]}`,
  );
  return project(folder, [await tarball(), `xstate@${version}`, ...tools]);
}
