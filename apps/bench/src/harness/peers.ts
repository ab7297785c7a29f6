import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './testbed';

const findProgram = (name: string): string | undefined =>
  spawnSync('which', [name], { encoding: 'utf8' }).stdout?.trim() || undefined;

export const PREFIX = join(ROOT, '.peers');

/** The version of each peer's program that the run has used. */
export const versions: Record<string, string> = {};

/** Returns the path of the program `name`, from that package of conda-forge. */
export function install(name: string, from = name): string {
  const path = join(PREFIX, name, 'bin', name);
  if (existsSync(path)) return path;
  const micromamba = name !== 'chromium' && findProgram('micromamba');
  if (!micromamba) throw new Error(`put ${from} on PATH${name === 'chromium' ? '' : ', or micromamba to install it'}`);
  process.stderr.write(`installing ${from} from conda-forge into .peers\n`);
  const args = ['create', '--yes', '--quiet', '--prefix', join(PREFIX, name), '--channel', 'conda-forge', from];
  execFileSync(micromamba, args, { stdio: ['ignore', 2, 2] });
  return path;
}

export function noteVersion(name: string, program: string): void {
  versions[name] ??= /\d+(\.\d+)+/.exec(execFileSync(program, ['--version'], { encoding: 'utf8' }))?.[0] ?? 'unknown';
}

export function peerProgram(name: 'etcd' | 'redis-server' | 'chromium'): string {
  const path = findProgram(name) ?? install(name);
  noteVersion(name, path);
  return path;
}
