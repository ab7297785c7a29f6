import type { ReplicaList } from '@xstate-elect/communicate';
import { type Founding, knowsFloors, type SelfReport } from './membership';

export interface Peer extends SelfReport {
  readonly id: string;
}

/** What a replica without state has heard in one round of asking. */
export interface Census {
  readonly me: string;
  readonly replicas: ReplicaList;
  /** What each replica that has answered says of itself, in the order of their ids. The asker is among them. */
  readonly peers: readonly Peer[];
}

export const peerIn = ({ peers }: Census, id: string): Peer | undefined => peers.find((peer) => peer.id === id);

const voters = ({ peers }: Census, cluster: string): Peer[] => peers.filter((one) => one.founding?.cluster === cluster);

export const hasVoter = ({ peers }: Census): boolean => peers.some((peer) => peer.founding);

const foundingsIn = ({ peers }: Census): Founding[] => peers.flatMap((peer) => peer.founding ?? []);

/** The founding that names this replica's present incarnation, if a peer knows of one. */
export function ownFounding(census: Census): Founding | undefined {
  const incarnation = peerIn(census, census.me)?.incarnation ?? '';
  return foundingsIn(census).find(({ founders }) => founders.includes(incarnation));
}

/** The cluster that has enough voters to copy from, once this replica knows that it is no founder of it. */
export const clusterToCopy = (census: Census): Founding | undefined =>
  peerIn(census, census.me) &&
  foundingsIn(census).find(({ cluster }) => voters(census, cluster).length >= census.replicas.overlap);

/** Higher than any life of this replica that a reply has ever shown, since each was reserved at one of these voters. */
export const nextLife = (census: Census, cluster: string): number =>
  Math.max(0, ...voters(census, cluster).map(({ reserved }) => census.replicas.lifeOf(census.me, reserved))) + 1;

/** Those that this replica may found a cluster with. Only the first of them does so. */
export function foundersFor(census: Census, bootstrap: boolean): Peer[] | undefined {
  const { me, replicas, peers } = census;
  const founders = peers.filter((peer) => !bootstrap || peer.bootstrap);
  const enough = bootstrap ? replicas.quorum : replicas.ids.length;
  // Only a configured list founds a cluster this way.
  return replicas.epoch === 0 && !hasVoter(census) && founders[0]?.id === me && founders.length >= enough
    ? founders
    : undefined;
}

/** Whether these founders, asked a second time, say the same. If so, there was one instant at which all were empty. */
export function areStillEmpty(census: Census, founders: readonly Peer[]): boolean {
  const areAll = founders.length === census.replicas.ids.length;
  return founders.every(({ id, incarnation }) => {
    const peer = peerIn(census, id);
    return peer?.incarnation === incarnation && (peer.bootstrap || areAll);
  });
}

/** Whether every replica has said that it knows floors: in this census, or earlier to a voter of this cluster. */
export const mayUpgrade = (census: Census, cluster: string | undefined): boolean =>
  census.peers.filter(knowsFloors).length === census.replicas.ids.length ||
  census.peers.some((peer) => peer.upgraded && peer.founding?.cluster === cluster);

/** Whom an empty replica needs before it can vote, and why. */
export function awaited(census: Census, isCopying: boolean): { peers: string[]; reason: string } {
  const { me, replicas, peers } = census;
  const joining = isCopying || hasVoter(census) || replicas.epoch > 0;
  const need = isCopying
    ? 'its copy has stopped, and goes on when it hears from'
    : 'it has no state, and must copy that of';
  return {
    peers: replicas.without([me, ...peers.filter((peer) => !joining || peer.founding).map(({ id }) => id)]),
    reason: joining ? `${need} ${replicas.overlap} voting peers` : 'a new cluster forms when all its replicas have met',
  };
}
