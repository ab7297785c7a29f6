import { readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { launch } from '../../test-support/cli';
import { lacks } from '../../test-support/programs';
import { entriesIn, newDirectory, PATIENTLY, startWriter } from './support';

const afterShell = (line, program, directory) => [
  ...['sh', '-c', `${line} && exec "$@"`, directory],
  ...[process.execPath, '--import', 'tsx', join(import.meta.dirname, 'programs', program), directory],
];

it('waits for descriptors as it opens, and needs no more to rewrite its log', async () => {
  const directory = join(newDirectory(), 'not', 'there');
  async function live() {
    const [program, ...rest] = afterShell('ulimit -n 256', 'no-descriptors.ts', directory);
    const stderr = expect.stringContaining(`waits for a free file descriptor to use the data directory "${directory}"`);
    expect(await launch(program, rest).ended).toMatchObject({ code: 0, stderr });
  }
  await live();
  // A killed owner leaves a lock, and it takes a descriptor to find that it is dead.
  const other = newDirectory();
  const { lines, kill } = startWriter(other);
  await vi.waitUntil(() => lines.length > 0, PATIENTLY);
  await kill();
  const [lock] = readdirSync(other).filter((name) => name.startsWith('lock'));
  renameSync(join(other, lock), join(directory, lock));
  await live();
  expect([...(await entriesIn(directory)).keys()]).toEqual(['life 0', 'life 1']);
});

it.skipIf(lacks('netns'))('says that a file system cannot hold its lock', async () => {
  const command = afterShell('mount -t mqueue none "$0"', 'writer.ts', newDirectory());
  const { stderr } = await launch('unshare', ['--mount', '--ipc', ...command]).ended;
  expect(stderr).toContain('its file system cannot hold a Unix socket, which the lock needs (EPERM)');
});
