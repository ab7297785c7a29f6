import { execFileSync } from 'node:child_process';
import { HOSTS, ipOf } from './plan';

// This changes the network and the mounts, so only the runner, which has namespaces of its own, may import it.

const run = (command: string, input?: string): string => {
  const [program = '', ...args] = command.split(' ');
  return execFileSync(program, args, { input, encoding: 'utf8' });
};

const nft = (host: string, script: string): string => run(`ip netns exec ${host} nft ${script}`);

const RULES = [
  'add table ip chaos',
  'add set ip chaos blocked { type ipv4_addr ; }',
  'add chain ip chaos input { type filter hook input priority 0 ; }',
  'add rule ip chaos input ip saddr @blocked counter drop',
].join(' ; ');

/** Gives each host a network namespace on one bridge. */
export function buildNetwork(): void {
  // `ip netns` keeps its names under /run.
  run('mount --no-mtab -t tmpfs tmpfs /run');
  const hub = HOSTS.flatMap((host) => [
    `netns add ${host}`,
    `link add ${host} type veth peer name eth0 netns ${host}`,
    `link set ${host} master hub up`,
  ]);
  run('ip -batch -', ['link add hub up type bridge', ...hub, ''].join('\n'));
  for (const host of HOSTS) {
    run(`ip -netns ${host} -batch -`, `address add ${ipOf(host)}/24 dev eth0\nlink set eth0 up\n`);
    nft(host, RULES);
  }
}

/** Replaces the partition. Packets from one host to another vanish where `isCut` says so. */
export function partition(isCut: (from: string, to: string) => boolean): void {
  for (const to of HOSTS) {
    const blocked = HOSTS.filter((from) => from !== to && isCut(from, to)).map(ipOf);
    const fill = blocked.length > 0 ? ` ; add element ip chaos blocked { ${blocked.join(',')} }` : '';
    nft(to, `flush set ip chaos blocked${fill}`);
  }
}

export const droppedPackets = (): number =>
  HOSTS.reduce((sum, host) => sum + Number(/packets (\d+)/.exec(nft(host, 'list chain ip chaos input'))?.[1]), 0);
