import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { oneLine, quote } from '@xstate-elect/communicate/errors';
import type { Command } from 'commander';
import { type ClusterOptions, clusterCommand } from '../cluster-options';
import { checkExecutable } from '../executable';
import { EXIT } from '../exit';
import { note, print } from '../output';
import { codeOfSignal } from '../signals';
import { duration } from '../values';

interface Options extends ClusterOptions {
  readonly timeout?: number;
}

async function runOnce(program: string, args: string[]): Promise<number> {
  const child = spawn(program, args, { stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, () => child.kill(signal));
  const [code, signal] = await once(child, 'exit');
  return code ?? codeOfSignal(signal);
}

async function electOnce(key: string, [program, ...args]: string[], options: Options): Promise<void> {
  if (program !== undefined) checkExecutable(program);
  const [{ asGuest }, { elect }] = await Promise.all([import('../guest'), import('@xstate-elect/election')]);
  const { won, winner } = await asGuest(options, (guest) => elect(guest, { key, timeout: options.timeout }));
  const text = won ? `won ${quote(key)}` : `lost ${quote(key)}${winner ? ` to ${oneLine(winner)}` : ''}`;
  // Plain stdout belongs to the command.
  if (program !== undefined && !options.json) note(text);
  else print(options, { key, won, winner: winner ?? null }, text);
  if (!won) process.exitCode = EXIT.lost;
  else if (program !== undefined) process.exitCode = await runOnce(program, args);
}

export function addElect(program: Command): void {
  clusterCommand(program, 'elect <key> [command...]')
    .summary('elect one winner, once; the winner runs the command')
    .description('Of all who ever ask with one key, one wins and exits 0, or runs the command. The rest exit 1.')
    .usage('<key> [options] [-- command...]')
    .option('--timeout <duration>', 'how long to wait for a quorum (default: 10s)', duration)
    .action(electOnce);
}
