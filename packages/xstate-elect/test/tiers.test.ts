import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { launch, temporaryFolder } from '../../test-support/cli';
import { read, root } from '../../test-support/pages';
import { lacks } from '../../test-support/programs';

const node = (...args) => launch(process.execPath, args, { cwd: root }).ended;

const filesIn = (folder) =>
  readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !/^(\.|node_modules$|dist$)/.test(name))
    .flatMap((entry) => (entry.isDirectory() ? filesIn(join(folder, entry.name)) : join(folder, entry.name)));

test('every test file is in exactly one tier, and CI runs every tier', async () => {
  const { stdout } = await node('node_modules/vitest/vitest.mjs', 'list', '--filesOnly', '--json');
  const listed = JSON.parse(stdout);
  const testFiles = filesIn(root).filter((path) => /\.(test|spec)\.\w+$/.test(path));
  expect(listed.map(({ file }) => join(file)).sort()).toEqual(testFiles.sort());

  const { scripts } = JSON.parse(read('package.json'));
  const projectsOf = (script) => [...scripts[script].matchAll(/--project (\S+)/g)].map(([, name]) => name);
  const inCi = [...read('.ci/run').matchAll(/^ *tests '.*' npm (?:run )?(\S+) --$/gm)].map(([, script]) => script);
  const projects = [...new Set(listed.map(({ projectName }) => projectName))].sort();
  expect(['test', 'test:integration', 'verify'].flatMap(projectsOf).sort()).toEqual(projects);
  expect([...new Set(inCi.flatMap(projectsOf))].sort()).toEqual(projects);
});

test('a test of the first tier cannot ask for another program', () => {
  expect(() => lacks('chromium')).toThrow('belongs in *.integration.test.ts');
});

const report = (...statuses) =>
  JSON.stringify({ testResults: [{ assertionResults: statuses.map((status) => ({ status })) }] });

test.each([
  ['passed', report('passed', 'passed'), '3 passed, 0 failed', 0],
  ['failed', report('passed'), '1 passed, 1 failed', 1],
  ['passed', report('passed', 'failed', 'skipped', 'todo'), '2 passed, 3 failed', 1],
  ['passed', report(), '1 passed, 1 failed', 1],
  ['passed', '', '1 passed, 1 failed', 1],
])('CI counts a check that %s and its report: %#', async (result, text, line, code) => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'tier.result'), `${result}\n`);
  writeFileSync(join(folder, 'tier.json'), text);
  expect(await node('.ci/count.mjs', folder)).toMatchObject({ stdout: `${line}\n`, code });
});
