import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { RestateServiceMethods } from '../programs/restate-service';
import { install, noteVersion, PREFIX, versions } from './peers';
import { freePorts, type Testbed, until } from './testbed';

const FOLDER = join(PREFIX, 'restate');
const SERVER = join(
  FOLDER,
  `node_modules/@restatedev/restate-server-${process.platform}-${process.arch}/bin/restate-server`,
);
const PACKAGES = {
  '@restatedev/restate-server': '1.8.1',
  '@restatedev/restate-sdk': '1.17.2',
  '@restatedev/xstate': '0.5.2',
  xstate: '5.33.4',
};

function installRestate(): void {
  if (existsSync(SERVER)) return;
  process.stderr.write('installing Restate from npm into .peers\n');
  const packages = Object.entries(PACKAGES).map((entry) => entry.join('@'));
  // One of its install scripts would report the installation.
  execFileSync('npm', ['install', '--ignore-scripts', '--prefix', FOLDER, ...packages], { stdio: ['ignore', 2, 2] });
}

/** Restate's SDK needs Node 22 or later. */
const nodeForSdk = (): string =>
  Number.parseInt(process.versions.node, 10) >= 22 ? process.execPath : install('node', 'nodejs=26');

/** Starts one Restate node and a service with the counter machine. Returns the port for callers. */
export async function startRestate(testbed: Testbed): Promise<number> {
  installRestate();
  const node = nodeForSdk();
  noteVersion('Restate', SERVER);
  versions['@restatedev/xstate'] = PACKAGES['@restatedev/xstate'];
  noteVersion("Restate's service on Node", node);
  const [fabric, admin, ingress, service] = (await freePorts(4)) as [number, number, number, number];
  testbed.spawn(SERVER, ['--base-dir', testbed.directory(), '--listen-mode', 'tcp', '--log-filter', 'error'], {
    RESTATE_DISABLE_TELEMETRY: 'true',
    RESTATE_BIND_IP: '127.0.0.1',
    RESTATE_BIND_PORT: `${fabric}`,
    RESTATE_ADVERTISED_HOST: '127.0.0.1',
    RESTATE_ADMIN__BIND_ADDRESS: `127.0.0.1:${admin}`,
    RESTATE_INGRESS__BIND_ADDRESS: `127.0.0.1:${ingress}`,
  });
  await testbed.fork<RestateServiceMethods>('restate-service', 'Restate service', node).start(FOLDER, service);
  const post = async (port: number, path: string, body: object): Promise<boolean> => {
    const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
    return (await fetch(`http://127.0.0.1:${port}/${path}`, init)).ok;
  };
  await until('Restate', () => post(admin, 'deployments', { uri: `http://127.0.0.1:${service}` }));
  await until("Restate's service", () => post(ingress, 'counter/first/create', {}));
  return ingress;
}
