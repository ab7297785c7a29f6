import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { until } from '../../packages/test-support/cli';
import { freePort } from '../../packages/transports/test/support/networks';
import { installedPackage, root } from '../package/installed';
import { compile } from '../package/typescript';

export const TIMEOUT = 600_000;
export const tsx = (file) => ['--import', 'tsx', file];

/** Copies an example beside the packed package, and checks that it compiles there. */
export async function install(example) {
  const folder = join(await installedPackage(), example);
  cpSync(join(root, 'examples', example), folder, { recursive: true });
  expect(await compile(folder)).toBe('');
  return folder;
}

export const threePorts = async () => [await freePort(), await freePort(), await freePort()];

/** Kills the first server to print this, and returns the others. */
export async function killWhoSays(servers, text) {
  const host = await until(() => servers.find(({ stdout }) => stdout.includes(text)) ?? false);
  await host.kill();
  return servers.filter((server) => server !== host);
}

export async function expectCleanStop(servers) {
  for (const server of servers) await server.kill('SIGTERM');
  for (const server of servers) expect(await server.ended).toMatchObject({ code: 0, stderr: '' });
}
