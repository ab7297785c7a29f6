import { quorumOf } from '../options';
import type { Founding, Standing } from './membership';

/** What each replica, by index, has said of itself in one round of asking. The asker's own answer is among them. */
export type Census = readonly (Standing | null)[];

/** Any quorum that held a replica shares a member with any this many of its peers. */
export const peersToCopy = (n: number): number => n - quorumOf(n) + 1;

const voters = (census: Census, cluster: string): Standing[] =>
  census.filter((peer): peer is Standing => peer?.founding?.cluster === cluster);

export const hasVoter = (census: Census): boolean => census.some((peer) => peer?.founding);

/** The founding that names this replica's present incarnation, if a peer knows of one. */
export function ownFounding(census: Census, me: number): Founding | undefined {
  const incarnation = census[me]?.incarnation ?? '';
  return census.find((peer) => peer?.founding?.founders.includes(incarnation))?.founding ?? undefined;
}

/** The cluster that has enough voters to copy from, once this replica knows that it is no founder of it. */
export const clusterToCopy = (census: Census, me: number): Founding | undefined =>
  (census[me] &&
    census.find((peer) => peer?.founding && voters(census, peer.founding.cluster).length >= peersToCopy(census.length))
      ?.founding) ??
  undefined;

/** Higher than any life of this replica that a reply has ever shown, since each was reserved at one of these voters. */
export const nextLife = (census: Census, cluster: string, me: number): number =>
  Math.max(0, ...voters(census, cluster).map(({ reserved }) => reserved[me] ?? 0)) + 1;

/** The incarnations, by index, that this replica may found a cluster with. Only the first of them does so. */
export function foundersFor(census: Census, me: number, bootstrap: boolean): (string | null)[] | undefined {
  const founders = census.map((peer) => (peer && (!bootstrap || peer.bootstrap) ? peer.incarnation : null));
  const enough = bootstrap ? quorumOf(census.length) : census.length;
  const isFirst = founders.findIndex((founder) => founder !== null) === me;
  return !hasVoter(census) && isFirst && founders.filter((founder) => founder !== null).length >= enough
    ? founders
    : undefined;
}

/** Whom an empty replica needs before it can vote, and why. */
export function awaited(census: Census, me: number): { peers: number[]; reason: string } {
  const joining = hasVoter(census);
  return {
    peers: [...census.keys()].filter((peer) => peer !== me && (joining ? !census[peer]?.founding : !census[peer])),
    reason: joining
      ? `it has no state, and must copy that of ${peersToCopy(census.length)} voting peers`
      : 'a new cluster forms when all its replicas have met',
  };
}
