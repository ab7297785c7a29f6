import { fork } from 'node:child_process';
import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

/** Returns the path of the host's program. Bundled, it starts several times sooner. */
export async function bundleHost(folder) {
  const outfile = join(folder, 'host.cjs');
  await build({
    entryPoints: [join(import.meta.dirname, 'host.ts')],
    outfile,
    bundle: true,
    platform: 'node',
    external: ['pg', 'ioredis', 'better-sqlite3'],
  });
  symlinkSync(join(import.meta.dirname, '../../../../node_modules'), join(folder, 'node_modules'));
  return outfile;
}

/** The host processes of one cluster. `onCrash` hears of any that ends unasked, or badly. */
export function hostsOf(program, cluster, onCrash) {
  const running = new Map();

  async function start(id) {
    const child = fork(program, [id, JSON.stringify(cluster)], { execArgv: [], stdio: ['ignore', 2, 2, 'ipc'] });
    const host = { child, isEnding: false, exited: once(child, 'exit') };
    running.set(id, host);
    child.on('exit', (code, signal) => {
      if (code || !host.isEnding) onCrash(new Error(`host ${id} exited with ${code ?? signal}`));
    });
    await Promise.race([once(child, 'message'), host.exited]);
  }

  const signal = (id, name) => running.get(id).child.kill(name);

  async function end(id, name) {
    running.get(id).isEnding = true;
    signal(id, name);
    await running.get(id).exited;
  }

  /** How many shards it holds, by its own count. */
  async function shardsOf(id) {
    const { child } = running.get(id);
    child.send('count');
    return (await once(child, 'message'))[0];
  }

  const killAll = () => Promise.all([...running.keys()].map((id) => end(id, 'SIGKILL')));
  return { start, signal, end, shardsOf, killAll };
}
