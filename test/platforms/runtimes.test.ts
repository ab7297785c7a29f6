import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { launch, temporaryFolder, until } from '../../packages/test-support/cli';
import { blocksOf, root } from '../../packages/test-support/pages';
import { addressesOf } from '../../packages/transports/test/support/networks';
import { withRuntimes } from './projects';

const examples = ['README.md', 'docs/locks.md', 'docs/deploying.md', 'docs/testing.md'].flatMap(blocksOf);
const env = { DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1', NO_COLOR: '1' };

let cwd;
beforeAll(async () => {
  cwd = await withRuntimes();
}, 600_000);

describe.each([
  ['bun', []],
  ['deno', ['run', '-A']],
])('on %s', { timeout: 300_000 }, (name, flags) => {
  const runtime = () => join(cwd, 'node_modules/.bin', name);

  const start = (file, more = {}) => launch(runtime(), [...flags, file], { cwd, env: { ...env, ...more } });

  it.each(examples.filter(({ runs }) => runs))('$file prints what it says', async ({ file, code }) => {
    writeFileSync(join(cwd, file), code);
    const { code: status, stdout, stderr } = await start(file).ended;
    expect([status, stderr]).toEqual([0, '']);
    for (const [, line] of code.matchAll(/\/\/ prints: (.*)/g)) expect(stdout).toContain(line);
  });

  it("the manual's three listed replicas elect one leader, and replace it when it is killed", async () => {
    const replicas = await addressesOf(['a', 'b', 'c']);
    const code = examples
      .find(({ code }) => code.includes('fileStorage'))
      .code.replace(/\{ a: 'ws:.*' \}/, JSON.stringify(replicas))
      .replace("'./data'", 'process.env.DATA')
      .replace(/\/\/ Work until.*/, "console.log('leads', process.pid, token); await new Promise(() => {});");
    expect(code).not.toContain('10.0.0');
    // Once, since a copy that starts while the file is being rewritten would find it empty.
    writeFileSync(join(cwd, 'replica.ts'), code);
    const copies = Object.keys(replicas).map((REPLICA_ID) =>
      start('replica.ts', { REPLICA_ID, XSTATE_ELECT_SECRET: 'shared', DATA: temporaryFolder() }),
    );
    const terms = () => copies.flatMap(({ stdout }) => [...stdout.matchAll(/leads (\d+) (\d+)/g)]);
    await until(() => expect(terms(), copies.map(({ stderr }) => stderr).join('\n')).toHaveLength(1));
    const [[, pid, token]] = terms();
    process.kill(Number(pid), 'SIGKILL');
    await until(() => terms().length === 2);
    const [[, , next]] = terms().filter(([, other]) => other !== pid);
    expect(Number(next)).toBeGreaterThan(Number(token));
  });

  it('the WebSocket tests that depend on the runtime pass', async () => {
    const words = ['node_modules/vitest/vitest.mjs', 'run', '--project', 'integration', 'transports/test/runtime'];
    const TEST_RUNTIME = [runtime(), ...flags].join(' ');
    const { code, stdout, stderr } = await launch(process.execPath, words, { cwd: root, env: { ...env, TEST_RUNTIME } })
      .ended;
    expect(code, stdout + stderr).toBe(0);
  });
});
