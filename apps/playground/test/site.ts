import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { inject } from 'vitest';
import { cliPath, launch } from '../../../packages/test-support/cli';

const root = fileURLToPath(new URL('../../..', import.meta.url));

/** A folder laid out as `dist` is, with the command line and no playground yet. */
export function copyOfCli(): string {
  const dist = mkdtempSync(join(inject('scratch'), 'playground-'));
  cpSync(dirname(cliPath()), join(dist, 'cli'), { recursive: true });
  symlinkSync(join(root, 'node_modules'), join(dist, 'node_modules'));
  return dist;
}

export async function buildPlayground(dist: string): Promise<void> {
  const outDir = join(dist, 'playground');
  mkdirSync(outDir);
  const args = ['node_modules/vite/bin/vite.js', 'build', 'apps/playground', '--outDir', outDir];
  await promisify(execFile)(process.execPath, args, { cwd: root, env: { ...process.env, NODE_ENV: 'production' } });
}

export const command = (dist: string, ...args: string[]) =>
  launch(process.execPath, [join(dist, 'cli/main.js'), 'playground', ...args]);

/** Runs `xstate-elect playground` until the test ends. */
export async function serve(dist: string) {
  const server = command(dist, '--json');
  const { url } = JSON.parse((await server.says(/^\{.*\}\n/))[0]);
  return { server, url };
}
