import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { inject } from 'vitest';
import { manifest, project, tarball } from '../package/installed';

// These are too large for every clone to install, so the tests that need them do.

async function once(name, packages) {
  const folder = join(inject('scratch'), name);
  return existsSync(join(folder, 'package-lock.json')) ? folder : project(folder, [await tarball(), ...packages]);
}

const pinned = (name) => `${name}@${manifest.devDependencies[name]}`;

export const withFrameworks = () =>
  once('frameworks', [
    ...['xstate', 'react', 'react-dom', 'vitest'].map(pinned),
    'next@16',
    '@xstate/react@6',
    'pm2@6',
  ]);

export const withRuntimes = () => once('runtimes', [pinned('xstate'), 'bun@1', 'deno@2']);
