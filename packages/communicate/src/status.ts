import { linkOf } from './directory';
import type { Processor } from './processor';
import type { Standing } from './replica/membership';

export interface ReplicaStatus {
  readonly id: string;
  /** `waiting`: it is up, but has no state to vote with. `refused`: it will not serve this processor. */
  readonly state: 'voting' | 'waiting' | 'refused' | 'silent';
  readonly cluster?: string;
  readonly keys?: number;
  readonly reason?: string;
}

/** Asks every replica how it stands, and waits for all of them or for the timeout. */
export function readReplicas(processor: Processor, timeout: number): Promise<ReplicaStatus[]> {
  return new Promise((resolve, reject) => {
    const link = linkOf(processor);
    if (link.ended) throw link.ended;
    const statuses = link.settings.replicas.map((id): ReplicaStatus => ({ id, state: 'silent' }));
    const answered = new Set<number>();
    let finished = false;
    let call: { repeat(answered: number[]): void; close(): void } | undefined;
    call = link.calls.open(
      { space: 'cluster', key: '', body: { op: 'meet', confirming: false } },
      (event) => {
        if (event.type === 'aborted') return reject(event.error);
        if (event.type === 'answer') {
          const id = link.settings.replicas[event.from] as string;
          const { founding, keys } = event.body as Standing;
          answered.add(event.from);
          statuses[event.from] =
            event.verdict === 'ok'
              ? { id, state: founding ? 'voting' : 'waiting', cluster: founding?.cluster, keys }
              : { id, state: 'refused', reason: event.body as string };
        } else call?.repeat([...answered]);
        finished = answered.size === statuses.length || (event.type === 'silence' && event.overdue);
        if (!finished) return;
        call?.close();
        resolve(statuses);
      },
      { timeout },
    );
    if (finished) call.close();
  });
}
