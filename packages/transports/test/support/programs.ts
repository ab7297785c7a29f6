import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { build, buildSync } from 'esbuild';
import { onTestFinished } from 'vitest';
import { launch } from '../../../test-support/cli';
import { inlineWs } from '../../build/inline-ws.mjs';

const root = join(import.meta.dirname, '../../../..');

function optionsFor(name, external) {
  const cache = join(root, 'node_modules/.cache');
  mkdirSync(cache, { recursive: true });
  const folder = mkdtempSync(join(cache, 'transports-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const outfile = join(folder, `${name}.mjs`);
  const entryPoints = [join(import.meta.dirname, `../programs/${name}.ts`)];
  return { absWorkingDir: root, entryPoints, external, outfile, bundle: true, format: 'esm', platform: 'node' };
}

/** A file of ../programs, bundled where it can find the packages that stay external. */
export function bundled(name) {
  const options = optionsFor(name, ['ws', 'xstate', '@nats-io/transport-node']);
  buildSync(options);
  return options.outfile;
}

export const startProgram = (name, settings, flags = []) =>
  launch(process.execPath, [...flags, bundled(name), JSON.stringify(settings)]);

/** Starts a program after a line of shell, such as a `ulimit`. `prefix` is a command that wraps both. */
export function startAfter(line, name, settings, prefix = []) {
  const [program, ...rest] = [...prefix, 'sh', '-c', `${line} && exec "$@"`, 'sh', process.execPath];
  return launch(program, [...rest, bundled(name), JSON.stringify(settings)]);
}

/** Bundles a program as the package is, and starts it with the command in TEST_RUNTIME, such as `deno run -A`. */
export async function startOnRuntime(name, settings) {
  const options = optionsFor(name, []);
  await build({ ...options, plugins: [inlineWs] });
  const [program, ...flags] = process.env.TEST_RUNTIME?.split(' ') ?? [process.execPath];
  return launch(program, [...flags, options.outfile, JSON.stringify(settings)]);
}
