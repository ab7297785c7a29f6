import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { WebSocket } from 'ws';
import { findProgram } from '../../../test-support/programs';

// Playwright keeps every page visible, unthrottled and out of the back/forward cache, which is all that these tests
// are about. So they speak the DevTools protocol themselves.

/** Resolves to loopback, and is not a secure context. */
export const INSECURE_HOST = 'plain.test';

const FLAGS = [
  '--headless',
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--no-proxy-server',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-dev-shm-usage',
  '--remote-debugging-port=0',
  `--host-resolver-rules=MAP ${INSECURE_HOST} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1`,
  // Pages that the browser would otherwise load for itself, at more cost than ours.
  '--disable-features=SpareRendererForSitePerProcess,WebUIOmniboxPopup,WebUIOmniboxAimPopup,InitialWebUI',
  '--window-size=400,300',
  '--enable-features=IntensiveWakeUpThrottling:grace_period_seconds/1',
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

export async function launchChromium(flags = []) {
  const profile = mkdtempSync(join(tmpdir(), 'xstate-elect-chromium-'));
  const child = spawn(findProgram('chromium'), [...FLAGS, ...flags, `--user-data-dir=${profile}`, 'about:blank'], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const exited = once(child, 'exit');
  const address = await new Promise((resolve, reject) => {
    createInterface(child.stderr).on('line', (line) => line.includes('ws://') && resolve(line.match(/ws:\S+/)[0]));
    exited.then(() => reject(new Error('Chromium did not start')));
  });
  const socket = new WebSocket(address);
  await once(socket, 'open');
  const events = new EventEmitter().setMaxListeners(0);
  socket.on('message', (text) => {
    const message = JSON.parse(text);
    events.emit(message.id ? `reply ${message.id}` : `${message.sessionId} ${message.method}`, message);
  });
  let serial = 0;

  async function send(method, params = {}, sessionId = undefined) {
    const id = ++serial;
    socket.send(JSON.stringify({ id, method, params, sessionId }));
    const [{ error, result }] = await once(events, `reply ${id}`);
    if (error) throw new Error(`${method}: ${error.message}`);
    return result;
  }

  /** Opens a tab in front of the others, which become hidden, unless `background` is set. */
  async function open(url, { background = false, before = '', onError = () => {} } = {}) {
    const { targetId } = await send('Target.createTarget', { url: 'about:blank', background });
    const { sessionId } = await send('Target.attachToTarget', { targetId, flatten: true });
    const tab = {
      send: (method, params) => send(method, params, sessionId),
      next: (method) => once(events, `${sessionId} ${method}`),
      /** Runs a function in the page. It sees nothing of the test but its arguments. */
      async run(action, ...args) {
        const expression = `(${action})(...${JSON.stringify(args)})`;
        const ran = await tab.send('Runtime.evaluate', { expression, awaitPromise: true, returnByValue: true });
        if (ran.exceptionDetails) throw new Error(ran.exceptionDetails.exception?.description);
        return ran.result.value;
      },
      go: (to) => Promise.all([tab.next('Page.loadEventFired'), tab.send('Page.navigate', { url: to })]),
      reload: () => Promise.all([tab.next('Page.loadEventFired'), tab.send('Page.reload')]),
      show: () => send('Target.activateTarget', { targetId }),
      close: () => send('Target.closeTarget', { targetId }),
    };
    events.on(`${sessionId} Runtime.exceptionThrown`, ({ params: { exceptionDetails } }) =>
      onError(exceptionDetails.exception?.description ?? exceptionDetails.text),
    );
    await Promise.all([
      tab.send('Page.enable'),
      tab.send('Runtime.enable'),
      before && tab.send('Page.addScriptToEvaluateOnNewDocument', { source: `(${before})()` }),
    ]);
    await tab.go(url);
    return tab;
  }

  async function close() {
    socket.send(JSON.stringify({ id: ++serial, method: 'Browser.close' }));
    await exited;
    socket.terminate();
    rmSync(profile, { recursive: true, force: true, maxRetries: 20 });
  }

  return { open, close };
}
