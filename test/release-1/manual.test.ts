import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { extname, join, relative } from 'node:path';
import ts from 'typescript';
import { beforeAll, describe, expect, test } from 'vitest';
import { blocksOf } from '../../packages/test-support/pages';
import { root, run } from '../package/installed';
import { compile } from '../package/typescript';
import { entriesOf, releases, useVersions } from './releases';

/** The TypeScript blocks of the manual in `folder`. */
function programsIn(folder) {
  const docs = readdirSync(join(folder, 'docs')).filter((name) => name.endsWith('.md'));
  return ['README.md', ...docs.map((name) => `docs/${name}`)].flatMap((page) =>
    blocksOf(relative(root, join(folder, page))).map((block, index) => ({
      ...block,
      file: `${page.replace(/\W/g, '-')}-${index + 1}${extname(block.file)}`,
    })),
  );
}

/** An entry's source is a list of re-exports. This takes the same values and types from the published entry. */
function reexports(path, specifier) {
  const source = ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest);
  const names = source.statements.flatMap(({ exportClause }) => exportClause.elements.map(({ name }) => name.text));
  return `export type { ${names.join(', ')} } from '${specifier}';\n`;
}

describe.each(releases)('the manual of $name', (release) => {
  const { old, today } = useVersions(release);
  let folder;
  let programs;

  beforeAll(() => {
    folder = join(today.project, `manual-${release.commit}`);
    programs = programsIn(old.project);
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder);
    for (const { file, code } of programs) writeFileSync(join(folder, file), code);
  });

  test("its blocks, and every name that the release exports, compile against today's declarations", async () => {
    for (const { name, specifier } of entriesOf(old)) {
      const code = reexports(join(old.project, release.entries, `${name}.ts`), specifier);
      for (const extension of ['mts', 'cts']) writeFileSync(join(folder, `exports-${name}.${extension}`), code);
    }
    expect(programs).toHaveLength(release.blocks.all);
    expect(await compile(folder)).toBe('');
  }, 300_000);

  test("its programs run on today's package, print what they say, and exit", async () => {
    const waiting = programs.filter(({ runs }) => runs);
    expect(waiting).toHaveLength(release.blocks.runnable);
    async function runInTurn() {
      while (waiting.length > 0) {
        const { file, code } = waiting.shift();
        const { stdout, stderr } = await run(folder, process.execPath, ['--import', 'tsx', file]);
        expect.soft(stderr, file).toBe('');
        for (const [, line] of code.matchAll(/\/\/ prints: (.*)/g)) expect.soft(stdout, file).toContain(line);
      }
    }
    await Promise.all([runInTurn(), runInTurn()]);
  }, 300_000);
});
