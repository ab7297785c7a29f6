import { expect, test } from 'vitest';
import { cliPath, launch } from '../../test-support/cli';

test('simulate draws a progress bar on a terminal, clears it, and keeps it off stdout', async () => {
  const asTerminal = ['--import', 'data:text/javascript,process.stderr.isTTY=true'];
  const words = [...asTerminal, cliPath(), 'simulate', '--runs', '5', '--json'];
  const { code, stdout, stderr } = await launch(process.execPath, words).ended;
  const frames = stderr.split('\r');
  expect([frames[1], frames.at(-1)]).toEqual([`${'░'.repeat(30)} 0/5`, '\x1b[K']);
  expect([code, JSON.parse(stdout).runs]).toEqual([0, 5]);
});
