import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync } from 'node:fs';
import { DATABASE, ipOf } from './plan';

// This changes the network and the mounts, so only the runner, which has namespaces of its own, may import it.

const run = (command: string, input?: string): string => {
  const [program = '', ...args] = command.split(' ');
  return execFileSync(program, args, { input, encoding: 'utf8' });
};

const nft = (host: string, script: string): string =>
  run(`${host === DATABASE ? '' : `ip netns exec ${host} `}nft ${script}`);

let hosts: readonly string[] = [];

const RULES = [
  'add table ip chaos',
  'add set ip chaos blocked { type ipv4_addr ; }',
  'add chain ip chaos input { type filter hook input priority 0 ; }',
  'add rule ip chaos input ip saddr @blocked counter drop',
].join(' ; ');

/** Gives each host a network namespace on one bridge. A database has the runner's own, with the bridge itself. */
export function buildNetwork(all: readonly string[]): void {
  hosts = all;
  const apart = hosts.filter((host) => host !== DATABASE);
  // `ip netns` keeps its names under /run.
  run('mount --no-mtab -t tmpfs tmpfs /run');
  const own = ['link set lo up', 'link add hub up type bridge', `address add ${ipOf(DATABASE)}/24 dev hub`];
  const hub = apart.flatMap((host) => [
    `netns add ${host}`,
    `link add ${host} type veth peer name eth0 netns ${host}`,
    `link set ${host} master hub up`,
  ]);
  run('ip -batch -', [...own, ...hub, ''].join('\n'));
  for (const host of apart) {
    run(`ip -netns ${host} -batch -`, `address add ${ipOf(host)}/24 dev eth0\nlink set eth0 up\n`);
  }
  for (const host of hosts) nft(host, RULES);
}

/** Another path to the folder, which a server that runs as another user can reach whatever is above the folder. */
export function share(folder: string): string {
  chmodSync(folder, 0o755);
  mkdirSync('/run/shared');
  execFileSync('mount', ['--no-mtab', '--bind', folder, '/run/shared']);
  return '/run/shared';
}

/** Replaces the partition. Packets from one host to another vanish where `isCut` says so. */
export function partition(isCut: (from: string, to: string) => boolean): void {
  for (const to of hosts) {
    const blocked = hosts.filter((from) => from !== to && isCut(from, to)).map(ipOf);
    const fill = blocked.length > 0 ? ` ; add element ip chaos blocked { ${blocked.join(',')} }` : '';
    nft(to, `flush set ip chaos blocked${fill}`);
  }
}

export const droppedPackets = (): number =>
  hosts.reduce((sum, host) => sum + Number(/packets (\d+)/.exec(nft(host, 'list chain ip chaos input'))?.[1]), 0);
