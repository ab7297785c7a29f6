import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { stopSignal } from '../../../cli/src/signals';

export const isRoot = process.getuid?.() === 0;

const here = (file: string): string => join(import.meta.dirname, file);

/**
 * Bundles the programs into a new folder, each as NAME.cjs, and gives the runner its settings with that `folder`.
 * The run has a network, mounts and process ids of its own. So it can touch nothing of the machine's, and however it
 * ends, the kernel clears away its namespaces, its rules and its processes, even the paused ones.
 */
export async function runIsolated(runner: string, programs: readonly string[], settings: object): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'xstate-elect-chaos-'));
  const outExtension = { '.js': '.cjs' };
  buildSync({ entryPoints: programs.map(here), outdir: folder, outExtension, bundle: true, platform: 'node' });
  // The adapters import their clients from there.
  symlinkSync(here('../../../../node_modules'), join(folder, 'node_modules'));

  const isolation = ['--net', '--mount', '--pid', '--mount-proc', '--fork', '--kill-child'];
  if (!isRoot) isolation.push('--map-root-user');
  const command = [process.execPath, '--import', 'tsx', here(runner), JSON.stringify({ ...settings, folder })];
  const child = spawn('unshare', [...isolation, ...command], { stdio: ['pipe', 'inherit', 'inherit'] });
  void stopSignal().then(() => child.kill('SIGKILL'));

  const [code] = await once(child, 'exit').catch(() => {
    console.error('error: this needs Linux, with unshare, ip and nft');
    return [2];
  });
  if (code === 0) rmSync(folder, { recursive: true });
  else console.error(`What the run has left, with its logs, is in ${folder}`);
  process.exitCode = code ?? 130;
}

/** For the runner: its settings. It ends when whoever started it does. */
export function enterIsolation<Settings>(): Settings {
  if (process.pid !== 1) throw new Error('the runner must have namespaces of its own: start it through main.ts');
  process.stdin.on('end', () => process.exit(2)).resume();
  return JSON.parse(process.argv[2] as string);
}
