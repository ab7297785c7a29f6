import { copyFileSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { installedPackage, manifest, withXState } from './installed';
import { compile } from './typescript';

const sources = join(import.meta.dirname, 'types');
const oldest = manifest.peerDependencies.xstate.slice(1);

describe.each([
  ['our own version', installedPackage],
  [oldest, () => withXState(oldest)],
  ['latest', () => withXState('latest')],
])('with XState at %s', { timeout: 600_000 }, (_, install) => {
  it('a composite library exports what embeds ours, in ESM and CommonJS, and wrong inputs do not compile', async () => {
    const folder = join(await install(), 'library');
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder);
    for (const file of readdirSync(sources)) {
      for (const ending of ['.mts', '.cts'])
        copyFileSync(join(sources, file), join(folder, file.replace('.ts', ending)));
    }
    const emit = { noEmit: false, composite: true, emitDeclarationOnly: true, outDir: 'out' };
    expect(await compile(folder, emit)).toBe('');
    // What was written out compiles too. Only the checks of other packages' declarations are left out.
    const complaints = await compile(join(folder, 'out'), { skipLibCheck: false, types: ['node'] });
    expect(complaints.split('\n').filter((line) => /^(?!\.\.\/)\S|xstate-elect\/dist/.test(line))).toEqual([]);
  });
});

// Each file is the only one of its program, so no other import has loaded the types that it needs.
it.each([
  [
    'machines',
    "export { electionMachine as e } from 'xstate-elect/machines'; import * as m from 'xstate-elect/machines'; export const all = [m.leadershipMachine, m.processorMachine] as const;",
  ],
  [
    'browser',
    "import { startTabProcessor } from 'xstate-elect/browser'; export const processor = startTabProcessor();",
  ],
  ['node', "import { fileStorage } from 'xstate-elect/node'; export const storage = fileStorage('data');"],
])(
  'a library that imports only xstate-elect/%s can export what it gets there',
  { timeout: 600_000 },
  async (name, code) => {
    const folder = join(await installedPackage(), `only-${name}`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'index.ts'), code);
    expect(await compile(folder, { declaration: true })).toBe('');
  },
);
