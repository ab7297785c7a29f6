import type { Answer, Call } from '@xstate-elect/communicate';
import { type ClusterSummary, reportsIn, type SelfReport, summarize, VERSION } from '@xstate-elect/replica';
import type { Processor } from './processor';
import { runtimeOf } from './runtime';

export interface ReplicaStatus {
  readonly id: string;
  /** `waiting`: it is up, but has no state to vote with. `refused`: it will not serve this processor. */
  readonly state: 'voting' | 'waiting' | 'refused' | 'silent';
  readonly cluster?: string;
  readonly keys?: number;
  /** How many entities, singletons and shards it stores, if any. */
  readonly totals?: SelfReport['totals'];
  /** It is stopping, and waits to hand its seat over. */
  readonly isLeaving?: boolean;
  readonly reason?: string;
}

export interface ClusterStatus extends ClusterSummary {
  readonly replicas: readonly ReplicaStatus[];
}

function statusIn({ from: id, verdict, body }: Answer): ReplicaStatus {
  if (verdict !== 'ok') return { id, state: 'refused', reason: body as string };
  const { founding, keys, totals, isLeaving } = body as SelfReport;
  return { id, state: founding ? 'voting' : 'waiting', cluster: founding?.cluster, keys, totals, isLeaving };
}

const USUAL_WAIT = 2000;
/** Connecting and asking take some six round trips, which at the longest that is allowed is under this. */
const LONGEST_WAIT = 12_000;

/**
 * Asks every replica how it stands, and waits for all of them or for the timeout. With no timeout it waits longer
 * than usual only for a replica that may be on a slow link: one that a quorum needs, and that is not known to be down.
 */
export function readCluster(processor: Processor, timeout?: number): Promise<ClusterStatus> {
  return new Promise((resolve, reject) => {
    const runtime = runtimeOf(processor);
    const { calls, clock, ended } = runtime;
    let { replicas } = runtime;
    if (ended) throw ended;
    const began = clock.now();
    const heard = new Map<string, Answer>();
    let reasons: ReadonlyMap<string, string> | undefined;
    let quorumTook = Number.POSITIVE_INFINITY;
    let finished = false;
    let call: Call | undefined;

    function hasWaitedEnough(): boolean {
      const waited = clock.now() - began;
      const areDown = replicas.ids.length > 0 && replicas.without([...heard.keys()]).every((id) => reasons?.has(id));
      return timeout === undefined && waited >= USUAL_WAIT && (areDown || waited >= 1.5 * quorumTook);
    }

    call = calls.open(
      { space: 'cluster', key: '', body: { op: 'meet', version: VERSION, confirming: false } },
      (event) => {
        if (event.type === 'aborted') return reject(event.error);
        if (event.replicas !== replicas) heard.clear();
        ({ replicas } = event);
        if (event.type === 'answer') heard.set(event.from, event);
        else {
          reasons = event.reasons;
          call?.repeat([...heard.keys()]);
        }
        if (heard.size >= replicas.quorum) quorumTook = Math.min(quorumTook, clock.now() - began);
        finished =
          (heard.size > 0 && heard.size === replicas.ids.length) ||
          (event.type === 'silence' && event.overdue) ||
          hasWaitedEnough();
        if (!finished) return;
        call?.close();
        const statusOf = (id: string, answer = heard.get(id)): ReplicaStatus =>
          answer ? statusIn(answer) : { id, state: 'silent', reason: reasons?.get(id) };
        const summary = summarize(replicas, reportsIn<SelfReport>({ answers: [...heard.values()] }));
        resolve({ ...summary, replicas: replicas.ids.map((id) => statusOf(id)) });
      },
      { timeout: timeout ?? LONGEST_WAIT, pace: 250 },
    );
    if (finished) call.close();
  });
}

export const readReplicas = async (processor: Processor, timeout?: number): Promise<ReplicaStatus[]> => [
  ...(await readCluster(processor, timeout)).replicas,
];
