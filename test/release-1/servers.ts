import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { launch, temporaryFolder } from '../../packages/test-support/cli';
import { freePort } from '../../packages/transports/test/support/networks';
import { bound } from './releases';

const secret = 'the same in every version';

/** Three replicas on loopback, not yet started. Each process and guest is of the version that it is given. */
export async function planCluster(protocol = 'fast') {
  const folder = temporaryFolder();
  const replicas = {};
  for (const id of ['a', 'b', 'c']) replicas[id] = `ws://127.0.0.1:${await freePort()}`;
  const list = Object.entries(replicas).map((pair) => pair.join('='));
  const env = { XSTATE_ELECT_CLUSTER: list.join(), XSTATE_ELECT_SECRET: secret };
  const servers = {};

  const start = (version, command, ...args) =>
    launch(process.execPath, [version.cli, command, '--protocol', protocol, ...args], { env });

  return {
    start,
    get: (id, path) => fetch(replicas[id].replace('ws:', 'http:') + path),
    /** Starts `serve` for each of `{ id: version }`, and gives the id of the cluster that each then votes in. */
    serve: (versions) =>
      Promise.all(
        Object.entries(versions).map(async ([id, version]) => {
          servers[id] = start(version, 'serve', '--id', id, '--data', join(folder, id), '--json');
          return JSON.parse((await servers[id].says(/^.*"type":"ready".*\n/m))[0]).cluster;
        }),
      ),
    /** Starts `serve`, for one that is expected to give up. Gives how it ended. */
    serveInVain: (id, version) => start(version, 'serve', '--id', id, '--data', join(folder, id)).ended,
    says: (id, pattern) => servers[id].says(pattern),
    kill: (...ids) => Promise.all(ids.map((id) => servers[id].kill())),
    wipe: (id) => rmSync(join(folder, id), { recursive: true }),
    /** A guest in the test's own process. */
    guest(version, id) {
      const transport = version.require('xstate-elect/node').webSocketTransport({ secret });
      const processor = version.require('xstate-elect').startProcessor({ id, replicas, transport, protocol });
      onTestFinished(() => void processor.stop());
      return bound(version, processor);
    },
  };
}
