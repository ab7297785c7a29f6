import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { blocksOf, pages } from '../../packages/test-support/pages';
import { installedPackage, run } from '../package/installed';
import { compile } from '../package/typescript';

const blocks = pages.flatMap(blocksOf);
let folder;

beforeAll(async () => {
  folder = join(await installedPackage(), 'docs');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  for (const { file, code } of blocks) writeFileSync(join(folder, file), code);
}, 600_000);

test('every code block compiles against the packed package', async () => {
  expect(await compile(folder)).toBe('');
}, 300_000);

test.each(blocks.filter(({ runs }) => runs))('$file runs, prints what it says, and exits', async ({ file, code }) => {
  const { stdout, stderr } = await run(folder, process.execPath, ['--import', 'tsx', file]);
  expect(stderr).toBe('');
  for (const [, line] of code.matchAll(/\/\/ prints: (.*)/g)) expect(stdout).toContain(line);
});
