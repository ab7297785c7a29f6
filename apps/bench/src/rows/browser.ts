import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';
import { peerProgram } from '../harness/peers';
import { row } from '../harness/report';
import { figureOf, interleave, mapValues, single } from '../harness/stats';
import { ROOT } from '../harness/testbed';
import type { Run } from './run';

const FLAGS = ['background-networking', 'component-update', 'sync', 'quic'].map((what) => `--disable-${what}`);

async function bundleOf(program: string, external: string[]): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [join(ROOT, 'apps/bench/src/programs', program)],
    tsconfig: join(ROOT, 'tsconfig.json'),
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    external,
  });
  return outputFiles[0]?.text ?? '';
}

/** `startTabProcessor` and `lead`, minified by esbuild. */
export async function bundle(run: Run): Promise<void> {
  const ours = single(gzipSync(await bundleOf('tab.ts', ['xstate']), { level: 9 }).length / 1000);
  run.report(row('bundle for tab leadership, without xstate', 'kB gzipped', { ours }, ['≤', 15]));
}

/** Runs in the watching tab: has the leader close itself, and times that until the next one leads. */
const CLOSE_LEADER = `new Promise((resolve, reject) => {
  const channel = new BroadcastChannel('bench');
  const seen = {};
  channel.onmessage = ({ data: { what, at } }) => {
    seen[what] = at;
    if (!seen.led || !seen.closing) return;
    channel.close();
    resolve(seen.led - seen.closing);
  };
  channel.postMessage('close');
  setTimeout(() => reject(new Error('no tab took over')), 20000);
})`;

/** From the leading tab's `window.close()` until another tab leads, with the browser's profile on disk. */
export async function tabs(run: Run): Promise<void> {
  const script = await bundleOf('page.ts', []);
  const server = createServer(({ url }, response) => {
    response.setHeader('content-type', url === '/page.js' ? 'text/javascript' : 'text/html');
    response.end(url === '/page.js' ? script : url === '/' ? '' : '<script type="module" src="/page.js"></script>');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  // A profile on disk, because a private window keeps IndexedDB in memory.
  const browser = await chromium.launchPersistentContext(run.testbed.directory(), {
    executablePath: peerProgram('chromium'),
    args: FLAGS,
  });
  try {
    const watcher = await browser.newPage();
    await watcher.goto(origin);
    const measure = async (subject: string, round: number): Promise<number[]> => {
      const count = run.pick(4, 2);
      const address = `${origin}/tab?subject=${subject}&key=${round}`;
      for (let tab = 0; tab <= count; tab++) {
        const opened = browser.waitForEvent('page');
        await watcher.evaluate(`window.open(${JSON.stringify(address)}, '', 'noopener')`);
        await (await opened).waitForLoadState();
      }
      const samples: number[] = [];
      while (samples.length < count) samples.push(await sleep(300).then(() => watcher.evaluate<number>(CLOSE_LEADER)));
      for (const page of browser.pages()) if (page.url() === address) await page.close();
      return samples;
    };
    const subjects = { ours: 'ours', 'broadcast-channel': 'peer', floor: 'floor' };
    const rounds = await interleave(subjects, run.pick(4, 1), measure);
    const figures = mapValues(rounds, (own) => figureOf(own));
    run.report(row('take over after the leading tab closes', 'ms', figures, ['≤', 2, 'broadcast-channel']));
  } finally {
    await browser.close();
    server.close();
  }
}
