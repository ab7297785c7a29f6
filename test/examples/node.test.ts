import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { launch, temporaryFolder, until } from '../../packages/test-support/cli';
import { run } from '../package/installed';
import { expectCleanStop, install, killWhoSays, TIMEOUT, threePorts, tsx } from './support';

test('the scheduled job skips no tick, through the death of its server', { timeout: TIMEOUT }, async () => {
  const cwd = await install('scheduled-job');
  const args = [temporaryFolder(), (await threePorts()).join()];
  const servers = ['a', 'b', 'c'].map((id) => launch(process.execPath, [...tsx('server.ts'), id, ...args], { cwd }));
  const ticksOf = (some) => some.flatMap(({ stdout }) => stdout.match(/(?<=tick )\d+/g) ?? []).map(Number);
  const others = await killWhoSays(servers, 'tick');
  const killedAt = Math.ceil(Date.now() / 1000);
  await until(() => ticksOf(others).includes(killedAt + 1));
  await expectCleanStop(others);

  const ticks = [...new Set(ticksOf(servers))].sort((a, b) => a - b);
  expect(ticks).toEqual(ticks.map((_, index) => ticks[0] + index));
  // Only a tick that is under way as the machine moves runs again.
  const terms = new Set(servers.flatMap(({ stdout }) => stdout.match(/token \d+/g) ?? []));
  expect(ticksOf(servers).length - ticks.length).toBeLessThan(terms.size);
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
