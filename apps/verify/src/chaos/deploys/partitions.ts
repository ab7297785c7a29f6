// Six empty copies found a cluster, some of its voters stop, and the network splits while their seats are handed on.
import { setTimeout as sleep } from 'node:timers/promises';
import { pick, type Random, spread } from '@xstate-elect/simulator/random';
import { partition } from '../network';
import { now } from '../plan';
import { VOTERS } from './app';
import type { Platform, Pod } from './platform';
import { expectWonBy, holdElection, settle } from './service';

/** Long enough for each side to give up on the other's voters. */
const LONG_SPLIT = 20_000;
const SHORT_SPLIT = 3000;

/** The copies stand still while the rules go in, so that the split has one moment. */
function split(pods: readonly Pod[], side: readonly Pod[]): void {
  const isOnSide = (host: string): boolean => side.some((pod) => pod.host === host);
  for (const { child } of pods) child.kill('SIGSTOP');
  partition((from, to) => isOnSide(from) !== isOnSide(to));
  for (const { child } of pods) child.kill('SIGCONT');
}

/** Whether each side has decided any election in that time. */
async function probe(platform: Platform, side: readonly Pod[], duration: number): Promise<[boolean, boolean]> {
  const served = new Set<boolean>();
  for (let round = 0, end = now() + duration; now() < end; round++) {
    const pods = [...platform.copies];
    const results = await holdElection(platform, pods, `split-${round}`, 1500);
    for (const [index, pod] of pods.entries()) if (results[index]) served.add(side.includes(pod));
    await sleep(100);
  }
  return [served.has(true), served.has(false)];
}

export async function splitDuringChange(platform: Platform, random: Random, round: number): Promise<string> {
  const pods = await platform.start(2 * VOTERS);
  const isLong = round % 4 === 2;
  // A split holds only for the hosts that exist when it is made.
  if (isLong) platform.preload(VOTERS);
  const { voters, spares } = await settle(platform, pods);
  // The steps after a decision are so brief that a split would otherwise seldom fall among them.
  for (const pod of pods) platform.order(pod, { type: 'linger' });
  const [first] = await holdElection(platform, pods.slice(0, 1), 'before', 30_000);
  if (!first?.won) throw new Error('the new cluster decides no election');

  const leavers = round % 2 === 0 ? [pick(random, voters)] : voters.slice(pick(random, [0, 1]));
  const staying = pods.filter((pod) => !leavers.includes(pod));
  // Mostly a quorum of the old list is on one side, and all that the new list can take in are on the other.
  const oldQuorum = [...new Set([...leavers, ...voters])].slice(0, 2);
  const side = random() < 0.6 ? oldQuorum : [pick(random, voters), ...spares.filter(() => random() < 0.5)];
  const stopped = now();
  platform.stop(leavers);
  const isDecided = (): boolean => pods.some(({ said }) => said.hasHeard);
  if (random() < 0.5) await platform.until('a new list is decided', isDecided);
  await sleep(spread(random, 2, 400));
  const moment = `${Math.round(now() - stopped)} ms later, ${isDecided() ? 'after' : 'before'} the decision`;
  split(pods, side);

  // Enough empty copies to found a cluster, if they took the silent for gone.
  const late = isLong ? await platform.start(VOTERS) : [];
  const served = await probe(platform, side, isLong ? LONG_SPLIT : SHORT_SPLIT);
  const names = (some: readonly Pod[]): string => some.map(({ host }) => host).join(' ');
  const story = `${names(leavers)} stopped, and ${names(side)} cut off ${moment}`;
  if (served[0] && served[1]) throw new Error(`two working clusters: ${story}`);

  partition(() => false);
  await settle(platform, [...staying, ...late]);
  await expectWonBy(platform, [...staying, ...late], 'before', first.winner);
  platform.kill([...platform.copies]);
  return `six copies founded one cluster; ${story}; ${served[0] ? 'that' : served[1] ? 'the other' : 'neither'} side served`;
}
