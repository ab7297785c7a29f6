// npm run chaos -- --minutes 20 --seed 1
import { spawn } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { buildSync } from 'esbuild';
import { DATABASES, type DatabaseKind } from '../../../../packages/database-servers/src/index';
import { bundleCli } from '../../../cli/bundle.mjs';
import { stopSignal } from '../../../cli/src/signals';
import { wholeNumber } from '../../../cli/src/values';
import type { Plan } from './plan';

function minutes(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('It must be a number above 0.');
}

const options = new Command('npm run chaos --')
  .description('Five replicas and four participants in network namespaces, under partitions, kills, pauses and wipes.')
  .option('--minutes <m>', 'how long to go on', minutes, 1)
  .option('--seed <s>', 'picks the faults (default: at random)', wholeNumber(0, 2 ** 32))
  .option('--wipe-all', 'also wipe every disk at once, which the guarantees do not cover, so the run must fail')
  .addOption(
    new Option('--database <kind>', 'use this in place of the replicas')
      .choices(Object.keys(DATABASES))
      .conflicts('wipeAll'),
  )
  .exitOverride(({ exitCode }) => process.exit(exitCode && 2))
  .parse()
  .opts<{ minutes: number; seed?: number; wipeAll?: boolean; database?: DatabaseKind }>();

const isRoot = process.getuid?.() === 0;
if (!isRoot && options.database && options.database !== 'sqlite') {
  console.error(`error: chaos on ${options.database} needs root, to run its server as another user`);
  process.exit(2);
}

const folder = mkdtempSync(join(tmpdir(), 'xstate-elect-chaos-'));
const participant = join(folder, 'participant.cjs');
const here = (file: string): string => join(import.meta.dirname, file);
buildSync({ entryPoints: [here('participant.ts')], outfile: participant, bundle: true, platform: 'node' });
// The adapters import their clients from there.
symlinkSync(here('../../../../node_modules'), join(folder, 'node_modules'));
const plan: Plan = { ...options, seed: options.seed ?? randomInt(2 ** 31), folder, participant, cli: bundleCli() };

// The whole run has a network, mounts and process ids of its own. So it can touch nothing of the machine's, and
// however it ends, the kernel clears away its namespaces, its rules and its processes, even the paused ones.
const isolation = ['--net', '--mount', '--pid', '--mount-proc', '--fork', '--kill-child'];
if (!isRoot) isolation.push('--map-root-user');
const runner = [process.execPath, '--import', 'tsx', here('runner.ts'), JSON.stringify(plan)];
const child = spawn('unshare', [...isolation, ...runner], { stdio: ['pipe', 'inherit', 'inherit'] });
void stopSignal().then(() => child.kill('SIGKILL'));

const [code] = await once(child, 'exit').catch(() => {
  console.error('error: chaos needs Linux, with unshare, ip and nft');
  return [2];
});
if (code === 0) rmSync(folder, { recursive: true });
else console.error(`The history, the logs and the disks are in ${folder}`);
process.exitCode = code ?? 130;
