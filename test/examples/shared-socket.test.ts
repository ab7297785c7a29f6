import { spawn } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { bundle, until, useBrowser } from '../../packages/tabs/test/support/site';
import { lacks } from '../../packages/test-support/programs';
import { installedPackage, root, run } from '../package/installed';

const textOf = (tab, selector) => tab.run((selector) => document.querySelector(selector)?.textContent, selector);

const say = (tab, text) =>
  tab.run((text) => {
    document.querySelector('input').value = text;
    document.querySelector('button').click();
  }, text);

describe.skipIf(lacks('chromium'))('the shared socket example', () => {
  const serve = useBrowser();
  let folder;
  beforeAll(async () => {
    folder = join(await installedPackage(), 'shared-socket');
    cpSync(join(root, 'examples/shared-socket'), folder, { recursive: true });
  }, 300_000);

  it('compiles against the packed package', { timeout: 120_000 }, async () => {
    const flags = '--noEmit --strict --skipLibCheck --jsx react-jsx --module nodenext --target es2023'.split(' ');
    await expect(run(folder, '../node_modules/.bin/tsc', [...flags, 'main.tsx'])).resolves.toMatchObject({
      stdout: '',
    });
  });

  it('serves three tabs by one socket, and goes on with its messages when its tab closes', async () => {
    const env = { ...process.env, PORT: '0' };
    const server = spawn(process.execPath, ['--import', 'tsx', 'server.ts'], { cwd: folder, env });
    onTestFinished(() => void server.kill());
    const lines = [];
    createInterface(server.stdout).on('line', (line) => lines.push(line));
    const port = await until(() => lines[0].replace('port: ', ''));
    const site = await serve(await bundle(join(folder, 'main.tsx')));
    const open = () => site.open({ query: `?port=${port}` });

    const first = await open();
    await until(() => expect(lines.slice(1)).toEqual(['sockets: 1']));
    const others = [await open(), await open()];
    for (const tab of others) await until(async () => expect(await textOf(tab, 'h1')).toContain('shares'));
    await say(others[0], '<b>hello</b>');
    for (const tab of [first, ...others])
      await until(async () => expect(await textOf(tab, 'pre')).toBe('<b>hello</b>'));
    expect(lines.slice(1)).toEqual(['sockets: 1']);

    await first.close();
    await say(others[1], 'still here');
    for (const tab of others)
      await until(async () => expect(await textOf(tab, 'pre')).toBe('<b>hello</b>\nstill here'));
    await until(() => expect([lines.length, lines.at(-1)]).toEqual([4, 'sockets: 1']));
    const titles = await Promise.all(others.map((tab) => textOf(tab, 'h1')));
    expect(titles.sort()).toEqual(['This tab holds the socket', 'This tab shares the socket']);
  });
});
