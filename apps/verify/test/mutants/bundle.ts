import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { compileFunction } from 'node:vm';
import { build } from 'esbuild';

const root = join(import.meta.dirname, '../../../..');

/** Spacing is free, so that a reformatted line still matches. */
const patternOf = (text) => new RegExp(text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&').replace(/\s+/g, '\\s*'), 'g');

/** The changed files, by path. An edit is `[file, find, replacement]`, and `$&` stands for what was found. */
export function applyEdits(edits) {
  const sources = new Map();
  for (const [file, find, replacement] of edits) {
    const path = join(root, 'packages', `${file.replace('/', '/src/')}.ts`);
    const source = sources.get(path) ?? readFileSync(path, 'utf8');
    const matches = source.match(patternOf(find))?.length ?? 0;
    if (matches !== 1)
      throw new Error(`stale mutant: ${JSON.stringify(find)} is in ${file} ${matches} times, not once`);
    sources.set(path, source.replace(patternOf(find), replacement));
  }
  return sources;
}

/** The checks and the simulator, on a copy of the protocol that has these edits. */
export async function checksWith(edits) {
  const sources = applyEdits(edits);
  const filter = new RegExp(`^(${[...sources.keys()].map((path) => patternOf(path).source).join('|')})$`);
  const mutate = (bundler) => bundler.onLoad({ filter }, ({ path }) => ({ contents: sources.get(path), loader: 'ts' }));
  const { outputFiles } = await build({
    entryPoints: [join(import.meta.dirname, 'checks.ts')],
    tsconfig: join(root, 'tsconfig.json'),
    external: ['xstate', 'valibot', '@xstate/graph'],
    plugins: [{ name: 'mutate', setup: mutate }],
    platform: 'node',
    format: 'cjs',
    bundle: true,
    write: false,
    logLevel: 'silent',
  });
  const module = { exports: {} };
  compileFunction(outputFiles[0].text, ['module', 'require'])(module, createRequire(import.meta.url));
  return module.exports;
}
