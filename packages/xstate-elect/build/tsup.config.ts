import { defineConfig } from 'tsup';
import tsconfig from '../../../tsconfig.json' with { type: 'json' };
import { inlineWs } from '../../transports/build/inline-ws.mjs';
import { ENTRIES } from './entries.mjs';
import { pureConstants } from './pure-constants.mjs';

// The root's dependencies and peers stay external, but for ws. The rest is bundled: the workspace, nanoid and pure-rand.
export default defineConfig({
  entry: ENTRIES.map((entry) => `packages/xstate-elect/src/${entry}.ts`),
  format: ['esm', 'cjs'],
  target: 'es2023',
  // Members that are marked internal stay out of the published types, so no user comes to rely on them.
  // tsup sets baseUrl, under which inferred types are imported from `src`. The path lets it bundle those too.
  dts: {
    compilerOptions: {
      stripInternal: true,
      paths: { ...tsconfig.compilerOptions.paths, src: ['./packages/xstate-elect/src/index.ts'] },
    },
  },
  // The entries must share one copy of the error classes and of the directory of processors.
  splitting: true,
  removeNodeProtocol: false,
  // Node's builds of dependencies import node:crypto, and the root entry also runs in browsers.
  esbuildOptions: (options) => {
    options.conditions = ['browser'];
  },
  esbuildPlugins: [pureConstants, inlineWs],
  noExternal: ['ws'],
  silent: true,
});
