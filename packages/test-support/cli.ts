import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished, vi } from 'vitest';
import { bundleCli } from '../../apps/cli/bundle.mjs';

let bundle: string | undefined;

/** The command line, bundled from the source. */
export function cliPath(): string {
  bundle ??= bundleCli();
  return bundle;
}

/** Waits until `check` stops throwing or returning false, however slow the machine. */
export const until = (check, timeout = 40_000) =>
  vi.waitFor(
    async () => {
      const result = await check();
      if (result === false) throw new Error(`never held: ${check}`);
      return result;
    },
    { timeout, interval: 10 },
  );

/** A folder that goes with the test. */
export function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'xstate-elect-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** Starts a program, which is killed when the test ends. `ended` gives its exit code and all of its output. */
export function launch(program: string, args: string[], { env = {}, input = undefined, ...options } = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('XSTATE_ELECT_'));
  const child = spawn(program, args, { env: { ...Object.fromEntries(inherited), ...env }, ...options });
  const exited = new Promise((resolve) => child.on('exit', resolve).on('error', resolve));
  const running = {
    child,
    stdout: '',
    stderr: '',
    ended: new Promise((resolve, reject) => {
      child.on('error', reject);
      child.on('close', (code, signal) => resolve({ code, signal, stdout: running.stdout, stderr: running.stderr }));
    }),
    /** Waits for a match in its stdout or stderr. */
    says: (pattern: RegExp) =>
      until(() => {
        const output = `${running.stdout}${running.stderr}`;
        const match = pattern.exec(output);
        if (!match) throw new Error(`${args.join(' ')} never said ${pattern}, only:\n${output}`);
        return match;
      }),
    async kill(signal = 'SIGKILL') {
      child.kill(signal);
      await exited;
    },
  };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      running[stream] += text;
    });
  }
  child.stdin.on('error', () => undefined).end(input);
  onTestFinished(async () => {
    await running.kill();
    // Its pipes close when its children have gone too, and until then they may write to the test's folder.
    await Promise.race([running.ended.catch(() => undefined), sleep(10_000, undefined, { ref: false })]);
  });
  return running;
}

/** Starts `xstate-elect` with these arguments. */
export const start = (args: string[], options = {}) => launch(process.execPath, [cliPath(), ...args], options);

/** Runs `xstate-elect` to its end. */
export const cli = (args: string[], options = {}) => start(args, options).ended;
