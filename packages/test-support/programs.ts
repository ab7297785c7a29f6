import { spawnSync } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The full path of a program on PATH. */
export function findProgram(name: string): string | undefined {
  const paths = (process.env.PATH ?? '').split(delimiter).map((directory) => join(directory, name));
  return paths.find((path) => {
    try {
      accessSync(path, constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}

const isPresent = (need: string): boolean =>
  need === 'netns'
    ? ['ip', 'nft'].every(findProgram) && spawnSync('unshare', ['--net', '--mount', 'true']).status === 0
    : findProgram(need) !== undefined;

/**
 * For `describe.skipIf(lacks('chromium'))`. A need is a program on PATH, or `netns` for network namespaces.
 * CI may skip nothing, so there an unmet need throws. So does any need in `npm test`, which needs only Node.
 */
export function lacks(...needs: string[]): boolean {
  if (process.env.TEST_TIER === 'unit') throw new Error(`a test that needs ${needs} belongs in *.integration.test.ts`);
  const missing = needs.filter((need) => !isPresent(need)).join(', ');
  if (!missing) return false;
  if (process.env.CI === 'true') throw new Error(`CI needs ${missing}, which this machine lacks`);
  process.stderr.write(`Skipping the tests that need ${missing}.\n`);
  return true;
}
