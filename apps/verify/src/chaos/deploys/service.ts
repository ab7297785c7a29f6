import { VOTERS } from './app';
import type { Platform, Pod } from './platform';

export const areReady = (pods: readonly Pod[]): boolean => pods.every(({ said }) => said.cluster);

/** Waits until the platform has just these copies, and all say that they are one cluster whose voters all vote. */
export async function settle(platform: Platform, pods: readonly Pod[]): Promise<{ voters: Pod[]; spares: Pod[] }> {
  const size = Math.min(VOTERS, pods.length);
  const view = () => pods[0]?.said ?? {};
  const isVoter = ({ said }: Pod) => view().voters?.includes(said.id ?? '');
  const agrees = ({ said }: Pod): boolean =>
    said.cluster === view().cluster &&
    said.epoch === view().epoch &&
    said.voters?.length === size &&
    said.tolerates === Math.floor((size - 1) / 2);
  await platform.until(
    `${pods.map(({ host }) => host).join(' ')} are one cluster with ${size} voters`,
    () =>
      platform.copies.size === pods.length &&
      areReady(pods) &&
      pods.every(agrees) &&
      pods.filter(isVoter).length === size,
  );
  const byId = pods.toSorted((a, b) => (`${a.said.id}` < `${b.said.id}` ? -1 : 1));
  return { voters: byId.filter(isVoter), spares: byId.filter((pod) => !isVoter(pod)) };
}

/** Has all of them stand in one election, and gives the result of each, if it had a quorum. */
export async function holdElection(platform: Platform, pods: readonly Pod[], key: string, timeout: number) {
  for (const pod of pods) platform.order(pod, { type: 'elect', key, timeout });
  const hasAnswered = ({ said }: Pod): boolean => said.election?.key === key;
  await platform.until(`the election ${key} is over`, () => pods.every((pod) => pod.hasEnded || hasAnswered(pod)));
  return pods.map((pod) => (hasAnswered(pod) ? pod.said.election?.result : undefined));
}

/** Each of them must lose that election and, if it learns the winner, learn this one. */
export async function expectWonBy(platform: Platform, pods: readonly Pod[], key: string, winner?: string) {
  const results = await holdElection(platform, pods, key, 30_000);
  if (results.every((result) => result?.won === false && (result.winner ?? winner) === winner)) return;
  throw new Error(`${winner} has won the election ${key}, which now gives ${JSON.stringify(results)}`);
}
