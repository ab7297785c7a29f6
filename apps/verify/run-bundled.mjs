// Bundles a program that is bound by the simulator's speed, and runs it: see `npm run soak`.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';

// A run's objects all die with it, so a large young generation saves most of the collector's work.
const FLAGS = ['--min-semi-space-size=32', '--max-semi-space-size=32', '--single-threaded-gc', '--stack-trace-limit=0'];

const [entry, ...args] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), 'xstate-elect-'));
const outfile = join(folder, 'main.cjs');
// The program gets the signal too, and this must outlive it to clean up.
process.on('SIGINT', () => undefined);
try {
  buildSync({ entryPoints: [entry], outfile, bundle: true, platform: 'node', mainFields: ['module', 'main'] });
  process.exitCode = spawnSync(process.execPath, [...FLAGS, outfile, ...args], { stdio: 'inherit' }).status ?? 1;
} finally {
  rmSync(folder, { recursive: true });
}
