import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';
import { openLog } from './programs/open-log';

export function newDirectory() {
  const directory = mkdtempSync(join(tmpdir(), 'elect-'));
  onTestFinished(() => rmSync(directory, { recursive: true, force: true }));
  return directory;
}

export const logIn = (directory) => join(directory, 'replica.log');

export async function open(directory, replica = 'a') {
  const opened = await openLog(directory, replica);
  onTestFinished(opened.close);
  return opened;
}

export async function entriesIn(directory, replica = 'a') {
  const { entries, close } = await openLog(directory, replica);
  close();
  return entries;
}

/** Every name in the directory, with a file's bytes. */
export const contentsOf = (directory) =>
  readdirSync(directory, { withFileTypes: true }).map((entry) => [
    entry.name,
    entry.isFile() ? readFileSync(join(directory, entry.name), 'latin1') : null,
  ]);

/** Starts programs/writer.ts, behind `prefix` if there is one. `lines` fills with what it prints. */
export function startWriter(directory, prefix = []) {
  const writer = join(import.meta.dirname, 'programs/writer.ts');
  const [program, ...rest] = [...prefix, process.execPath, '--import', 'tsx', writer, directory];
  const child = spawn(program, rest, { stdio: ['ignore', 'pipe', 'inherit'] });
  const lines = [];
  createInterface(child.stdout).on('line', (line) => lines.push(line));
  const closed = once(child, 'close');
  const kill = () => {
    child.kill('SIGKILL');
    return closed;
  };
  onTestFinished(kill);
  return { child, lines, kill };
}

export const PATIENTLY = { timeout: 50_000, interval: 5 };
