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
  const added = {};

  const start = (version, command, ...args) =>
    launch(process.execPath, [version.cli, ...command.split(' '), '--protocol', protocol, ...args], { env });

  async function startServer(id, server) {
    servers[id] = server;
    return JSON.parse((await server.says(/^.*"type":"ready".*\n/m))[0]).cluster;
  }
  const serveArguments = (id) => ['serve', '--id', id, '--data', join(folder, id), '--json'];

  return {
    start,
    get: (id, path) => fetch(replicas[id].replace('ws:', 'http:') + path),
    /** Starts `serve` for each of `{ id: version }`, and gives the id of the cluster that each then votes in. */
    serve: (versions) =>
      Promise.all(
        Object.entries(versions).map(([id, version]) => startServer(id, start(version, ...serveArguments(id)))),
      ),
    /** Starts a replica that the list lacks, which finds the cluster through `a` and `b`. Gives its address. */
    async join(id, version) {
      added[id] ??= `ws://127.0.0.1:${await freePort()}`;
      const joining = ['--join', `${replicas.a},${replicas.b}`, '--address', added[id]];
      const args = [version.cli, ...serveArguments(id), ...joining];
      await startServer(id, launch(process.execPath, args, { env: { XSTATE_ELECT_SECRET: secret } }));
      return added[id];
    },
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
