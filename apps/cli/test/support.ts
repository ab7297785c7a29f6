import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { cli, start, temporaryFolder } from '../../../packages/test-support/cli';
import { freePort } from '../../../packages/transports/test/support/networks';

/** Three replicas, not yet started, and the commands against them. */
export async function planCluster({ durable = false, scheme = 'ws', env: extra = {} } = {}) {
  const ids = ['a', 'b', 'c'];
  const ports = { a: await freePort(), b: await freePort(), c: await freePort() };
  const folder = temporaryFolder();
  const list = ids.map((id) => `${id}=${scheme}://127.0.0.1:${ports[id]}`).join(',');
  const env = { XSTATE_ELECT_CLUSTER: list, ...extra };
  const withEnv = (options) => ({ ...options, env: { ...env, ...options?.env } });
  const replicas = {};
  const serve = (id, ...flags) => {
    replicas[id] = start(['serve', '--id', id, ...(durable ? ['--data', join(folder, id)] : []), ...flags], { env });
    return replicas[id];
  };
  return {
    ids,
    ports,
    folder,
    replicas,
    serve,
    serveAll: (...flags) => Promise.all(ids.map((id) => ready(serve(id, ...flags)))),
    start: (args, options) => start(args, withEnv(options)),
    cli: (args, options) => cli(args, withEnv(options)),
  };
}

export async function startCluster(options = {}) {
  const cluster = await planCluster(options);
  await cluster.serveAll();
  return cluster;
}

export const ready = (replica) => replica.says(/^ready: /m);

export async function get(port, path) {
  const response = await fetch(`http://127.0.0.1:${port}${path}`);
  return { status: response.status, body: await response.text() };
}

export const linesOf = (text) => text.split('\n').slice(0, -1);

export const jsonLines = (text) => linesOf(text).map((line) => JSON.parse(line));

export const linesIn = (file) => (existsSync(file) ? linesOf(readFileSync(file, 'utf8')) : []);

/** A zombie runs no more, and in a container nobody may ever reap it. */
export function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return !existsSync('/proc') || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

/** One line on stderr that names the cause, and no result. */
export function expectRefusal({ code, stdout, stderr }, cause, expectedCode = 2) {
  expect(stderr).toMatch(/^error: .*\n$/);
  expect(stderr).toMatch(cause);
  expect({ code, stdout }).toEqual({ code: expectedCode, stdout: '' });
}

/**
 * The worst command to supervise: it and its child ignore SIGTERM. It appends `start TOKEN PID` to the file, with
 * `overlap` if the copy before it is still alive, and its child appends `tick TOKEN PID` for as long as it lives.
 */
export const stubbornCommand = (file) => [
  'sh',
  '-c',
  `trap '' TERM
  before=$(grep '^start' "$0" 2>/dev/null | tail -n 1 | cut -d ' ' -f 3)
  if [ -n "$before" ] && kill -0 "$before" 2>/dev/null; then echo "overlap $XSTATE_ELECT_TOKEN $$" >> "$0"; fi
  echo "start $XSTATE_ELECT_TOKEN $$" >> "$0"
  while echo "tick $XSTATE_ELECT_TOKEN $$" >> "$0"; do sleep 0.02; done &
  wait`,
  file,
];

export const recordsIn = (file) =>
  linesIn(file).map((line) => {
    const [kind, token, pid] = line.split(' ');
    return { kind, token: Number(token), pid: Number(pid) };
  });

/** The records of the stubborn command that show two copies at once, or a token that did not rise. */
export function violationsIn(records) {
  let current = { token: 0, pid: 0 };
  return records.filter((record) => {
    if (record.kind !== 'start') return record.kind === 'overlap' || record.pid !== current.pid;
    const rose = record.token > current.token;
    current = record;
    return !rose;
  });
}
