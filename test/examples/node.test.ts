import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { launch, temporaryFolder, until } from '../../packages/test-support/cli';
import { freePort } from '../../packages/transports/test/support/networks';
import { installedPackage, root, run } from '../package/installed';
import { compile } from '../package/typescript';

const TIMEOUT = 600_000;
const tsx = (file) => ['--import', 'tsx', file];

/** Copies an example beside the packed package, and checks that it compiles there. */
async function install(example) {
  const folder = join(await installedPackage(), example);
  cpSync(join(root, 'examples', example), folder, { recursive: true });
  expect(await compile(folder)).toBe('');
  return folder;
}

test('the scheduled job runs every tick once, through the death of its server', { timeout: TIMEOUT }, async () => {
  const cwd = await install('scheduled-job');
  const data = temporaryFolder();
  const ports = [await freePort(), await freePort(), await freePort()].join();
  const servers = Object.fromEntries(
    ['a', 'b', 'c'].map((id) => [id, launch(process.execPath, [...tsx('server.ts'), id, data, ports], { cwd })]),
  );
  const ledger = () =>
    readFileSync(join(data, 'ticks.log'), 'utf8')
      .trimEnd()
      .split('\n')
      .map((line) => line.split(' '));
  await until(() => ledger().length >= 3);
  const [, first] = ledger().at(-1);
  await servers[first].kill();
  delete servers[first];
  await until(() => ledger().at(-1)[1] !== first);
  for (const server of Object.values(servers)) await server.kill('SIGTERM');

  const ticks = ledger().map(([tick]) => Number(tick));
  expect(ticks).toEqual(ticks.map((_, index) => ticks[0] + index));
  expect(Number(ledger().at(-1)[2])).toBeGreaterThan(Number(ledger()[0][2]));
  for (const server of Object.values(servers)) expect(await server.ended).toMatchObject({ code: 0, stderr: '' });
});

test('the Snowflake workers make distinct ids', { timeout: TIMEOUT }, async () => {
  const { stdout } = await run(await install('snowflake'), process.execPath, tsx('main.ts'));
  expect(stdout).toContain('80000 ids, 80000 distinct');
});

test('the model-based tests pass, and fail on a machine that ignores its loss', { timeout: TIMEOUT }, async () => {
  const folder = await install('model-based-tests');
  const paths = () => run(folder, process.execPath, ['--test-reporter=tap', ...tsx('paths.ts')]);
  const { stdout } = await paths();
  expect(stdout).toMatch(/ok \d+ - .*expires/);
  const machine = join(folder, 'consumer.ts');
  writeFileSync(machine, readFileSync(machine, 'utf8').replace("'leadership.lost': 'standby'", ''));
  await expect(paths()).rejects.toMatchObject({
    stdout: expect.stringMatching(/not ok \d+ - .*expires/),
  });
});
