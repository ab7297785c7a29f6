import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const folder = dirname(createRequire(import.meta.url).resolve('ws/package.json'));

/**
 * An esbuild plugin that copies `ws` into the bundle, without its optional native add-ons. Left as an import, it is
 * changed by others: Next.js replaces the add-ons with empty modules, which breaks every frame, and Bun replaces all of
 * it with its own, which hides the bytes that a connection has sent.
 */
export const inlineWs = {
  name: 'inline-ws',
  setup(build) {
    build.onResolve({ filter: /^ws$/ }, () => ({ path: join(folder, 'wrapper.mjs') }));
    build.onResolve({ filter: /^[a-z]/ }, ({ path, importer }) =>
      importer.startsWith(folder) ? { path, namespace: 'ws-import' } : undefined,
    );
    // An ES module has no `require`, so Node's own modules are imported on behalf of `ws`.
    build.onLoad({ filter: /./, namespace: 'ws-import' }, ({ path }) => ({
      contents: /^(bufferutil|utf-8-validate)$/.test(path)
        ? "throw new Error('left out')"
        : `import builtin from 'node:${path}'; module.exports = builtin;`,
    }));
  },
};
