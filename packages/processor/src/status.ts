import type { Answer, Call } from '@xstate-elect/communicate';
import type { SelfReport } from '@xstate-elect/replica';
import type { Processor } from './processor';
import { runtimeOf } from './runtime';

export interface ReplicaStatus {
  readonly id: string;
  /** `waiting`: it is up, but has no state to vote with. `refused`: it will not serve this processor. */
  readonly state: 'voting' | 'waiting' | 'refused' | 'silent';
  readonly cluster?: string;
  readonly keys?: number;
  readonly reason?: string;
}

function statusIn({ from: id, verdict, body }: Answer): ReplicaStatus {
  if (verdict !== 'ok') return { id, state: 'refused', reason: body as string };
  const { founding, keys } = body as SelfReport;
  return { id, state: founding ? 'voting' : 'waiting', cluster: founding?.cluster, keys };
}

/** Asks every replica how it stands, and waits for all of them or for the timeout. */
export function readReplicas(processor: Processor, timeout: number): Promise<ReplicaStatus[]> {
  return new Promise((resolve, reject) => {
    const { calls, replicas, ended } = runtimeOf(processor);
    if (ended) throw ended;
    const heard = new Map<string, ReplicaStatus>();
    let reasons: ReadonlyMap<string, string> | undefined;
    let finished = false;
    let call: Call | undefined;
    call = calls.open(
      { space: 'cluster', key: '', body: { op: 'meet', confirming: false } },
      (event) => {
        if (event.type === 'aborted') return reject(event.error);
        if (event.type === 'silence') reasons = event.reasons;
        if (event.type === 'answer') heard.set(event.from, statusIn(event));
        else call?.repeat([...heard.keys()]);
        finished = heard.size === replicas.ids.length || (event.type === 'silence' && event.overdue);
        if (!finished) return;
        call?.close();
        resolve(replicas.ids.map((id) => heard.get(id) ?? { id, state: 'silent', reason: reasons?.get(id) }));
      },
      { timeout },
    );
    if (finished) call.close();
  });
}
