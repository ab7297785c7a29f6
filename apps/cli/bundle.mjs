import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const root = fileURLToPath(new URL('../..', import.meta.url));

/** The programs of the command line. They and their chunks share one directory, and find each other there. */
const cliEntries = {
  main: 'apps/cli/src/main.ts',
  watchdog: 'apps/cli/src/run/watchdog-main.ts',
  'demo-worker': 'apps/cli/src/demo/worker-main.ts',
};

/** Bundles the command line from the source, in a fraction of a second, and returns the path of its program. */
export function bundleCli() {
  const cache = join(root, 'node_modules/.cache/xstate-elect');
  const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const { outputFiles } = buildSync({
    absWorkingDir: root,
    entryPoints: cliEntries,
    external: Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }),
    define: { PACKAGE_VERSION: JSON.stringify(manifest.version) },
    // prom-client is CommonJS, and requires Node's own modules.
    banner: { js: "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);" },
    target: 'node20',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    outdir: cache,
    write: false,
  });
  // Named by content and moved into place whole, so that runs at the same time never see half a bundle.
  const digest = createHash('sha256').update(outputFiles.map((file) => file.hash).join());
  const directory = join(cache, digest.digest('hex').slice(0, 16));
  if (!existsSync(directory)) {
    mkdirSync(cache, { recursive: true });
    const draft = mkdtempSync(join(cache, 'draft-'));
    writeFileSync(join(draft, 'package.json'), '{"type":"module"}');
    for (const file of outputFiles) writeFileSync(join(draft, basename(file.path)), file.contents);
    try {
      renameSync(draft, directory);
    } catch (error) {
      rmSync(draft, { recursive: true });
      if (!existsSync(directory)) throw error;
    }
  }
  return join(directory, 'main.js');
}
