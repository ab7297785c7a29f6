import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { launch, temporaryFolder } from '../../test-support/cli';
import { root } from '../../test-support/pages';

/** Runs one of the repository's checkers, with its real configuration, on a tree of only these files. */
function checkTree(tool, args, files) {
  const cwd = temporaryFolder();
  const configs = [
    'biome.json',
    '.gitignore',
    '.ci/no-ambient-random.grit',
    '.ci/no-xstate-internals.grit',
    '.dependency-cruiser.cjs',
    'tsconfig.json',
  ];
  for (const config of configs) cpSync(join(root, config), join(cwd, config));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), text);
  }
  return launch(join(root, 'node_modules/.bin', tool), args, { cwd, env: { NO_COLOR: '1' } }).ended;
}

const PROTOCOL = ['communicate', 'replica', 'processor', 'poison-pill', 'election', 'renaming', 'leadership'];

describe('the linter', () => {
  const ambient = ['Math.random()', 'Date.now()', 'performance.now()', 'setTimeout(String)', 'setInterval(String)'];
  const text = ambient.map((use, line) => `export const value${line} = ${use};\n`).join('');
  const lint = (paths) =>
    checkTree(
      'biome',
      ['lint', '--reporter=github', '--max-diagnostics=none', 'packages'],
      Object.fromEntries(paths.map((path) => [path, text])),
    );

  it('keeps ambient time and randomness out of every protocol package', async () => {
    const paths = PROTOCOL.map((name) => `packages/${name}/src/deep/ambient.ts`);
    const { code, stdout } = await lint(paths);
    const found = [...stdout.matchAll(/^::error .*?file=(?:[^,]*\/)?(packages\/[^,]+),line=(\d+)/gm)];
    const expected = paths.flatMap((path) => ambient.map((_, index) => `${path}:${index + 1}`));
    expect(found.map(([, path, line]) => `${path}:${line}`).sort()).toEqual(expected.sort());
    expect(code).toBe(1);
  });

  it("allows them in transports and in the processor's defaults", async () => {
    const { code, stdout } = await lint(['packages/transports/src/ambient.ts', 'packages/communicate/src/system.ts']);
    expect(code, stdout).toBe(0);
  });
});

describe('the import rules', () => {
  it("keep XState's private names in the adapter", async () => {
    const uses = ['actor._parent', 'actor?._stop()', "actor['_nodes']", '{ _set: actor }', 'actor.stopChild(actor)'];
    const text = uses.map((use, line) => `export const use${line} = (actor) => (${use});\n`).join('');
    const paths = ['packages/xstate-adapter/src/xstate.ts', 'packages/leadership/src/a.ts', 'apps/playground/src/a.ts'];
    const files = Object.fromEntries(paths.map((path) => [path, text]));
    const { stdout } = await checkTree('biome', ['lint', '--reporter=github', 'packages', 'apps'], files);
    const found = [...stdout.matchAll(/^::error .*?file=[^,]*?((?:packages|apps)\/[^,]+),line=(\d+)/gm)];
    const expected = paths.slice(1).flatMap((path) => uses.map((_, index) => `${path}:${index + 1}`));
    expect(found.map(([, path, line]) => `${path}:${line}`).sort()).toEqual(expected.sort());
  });

  it('refuse a circle, even of types alone', async () => {
    const { stdout } = await checkTree('depcruise', ['packages'], {
      'packages/election/src/a.ts': "import type { B } from './b';\nexport type A = { b: B };\n",
      'packages/election/src/b.ts': "import type { A } from './a';\nexport type B = { a: A };\n",
    });
    expect(stdout).toContain('error no-cycles');
  });

  it('refuse each import against the layers, and no other', async () => {
    const allowed = [
      ['election', 'communicate'],
      ['simulator', 'leadership'],
      ['storage', 'communicate'],
    ];
    const forbidden = [
      ...PROTOCOL.map((name, index) => [name, PROTOCOL[index + 1] ?? 'simulator']),
      ['xstate-adapter', 'communicate'],
      ['communicate', 'transports'],
      ['transports', 'processor'],
      ['test-paths', 'simulator'],
      ['transports', 'election'],
      ['storage', 'transports'],
      ['react', 'simulator'],
    ];
    const pathOf = ([from, to]) => `packages/${from}/src/uses-${to}.ts`;
    const files = [...allowed, ...forbidden].flatMap(([from, to]) => [
      [pathOf([from, to]), `export * from '@xstate-elect/${to}';\n`],
      [`packages/${to}/src/index.ts`, 'export const value = 1;\n'],
    ]);
    const { code, stdout } = await checkTree('depcruise', ['packages'], Object.fromEntries(files));
    const refused = [...stdout.matchAll(/error \S+: (\S+) →/g)].map(([, path]) => path);
    expect(refused.sort()).toEqual(forbidden.map(pathOf).sort());
    expect(code).not.toBe(0);
  });
});
