import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { onTestFinished } from 'vitest';
import { launch } from '../../../test-support/cli';

const root = join(import.meta.dirname, '../../../..');

/** A file of ../programs, bundled where it can find the packages that stay external. */
export function bundled(name) {
  const cache = join(root, 'node_modules/.cache');
  mkdirSync(cache, { recursive: true });
  const folder = mkdtempSync(join(cache, 'transports-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const outfile = join(folder, `${name}.mjs`);
  const entryPoints = [join(import.meta.dirname, `../programs/${name}.ts`)];
  const external = ['ws', 'xstate', '@nats-io/transport-node'];
  buildSync({ absWorkingDir: root, entryPoints, external, outfile, bundle: true, format: 'esm', platform: 'node' });
  return outfile;
}

export const startProgram = (name, settings, flags = []) =>
  launch(process.execPath, [...flags, bundled(name), JSON.stringify(settings)]);
