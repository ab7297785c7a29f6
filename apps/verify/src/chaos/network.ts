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

/** The address of each host. */
const hosts = new Map<string, string>();

export const HUB = ipOf(DATABASE);

const RULES = [
  'add table ip chaos',
  'add set ip chaos blocked { type ipv4_addr ; }',
  'add chain ip chaos input { type filter hook input priority 0 ; }',
  'add rule ip chaos input ip saddr @blocked counter drop',
].join(' ; ');

/** Makes the bridge, in the runner's own namespace. A database runs there too. */
export function buildHub(): void {
  // `ip netns` keeps its names under /run.
  run('mount --no-mtab -t tmpfs tmpfs /run');
  run('ip -batch -', `link set lo up\nlink add hub up type bridge\naddress add ${HUB}/16 dev hub\n`);
}

/** Gives the host a network namespace on the bridge. */
export function addHost(host: string, ip: string): void {
  hosts.set(host, ip);
  if (host !== DATABASE) {
    const link = `link add ${host} type veth peer name eth0 netns ${host}`;
    run('ip -batch -', `netns add ${host}\n${link}\nlink set ${host} master hub up\n`);
    run(`ip -netns ${host} -batch -`, `link set lo up\naddress add ${ip}/16 dev eth0\nlink set eth0 up\n`);
  }
  nft(host, RULES);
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
  for (const to of hosts.keys()) {
    const blocked = [...hosts].flatMap(([from, ip]) => (from !== to && isCut(from, to) ? ip : []));
    const fill = blocked.length > 0 ? ` ; add element ip chaos blocked { ${blocked.join(',')} }` : '';
    nft(to, `flush set ip chaos blocked${fill}`);
  }
}

export const droppedPackets = (): number =>
  [...hosts.keys()].reduce(
    (sum, host) => sum + Number(/packets (\d+)/.exec(nft(host, 'list chain ip chaos input'))?.[1]),
    0,
  );

/** Its address falls silent. */
export function removeHost(host: string): void {
  hosts.delete(host);
  run('ip -batch -', `link set ${host} down\nnetns delete ${host}\n`);
}
