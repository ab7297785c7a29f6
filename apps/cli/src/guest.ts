import { NoQuorumError } from '@xstate-elect/communicate';
import { startProcessor } from '@xstate-elect/leadership';
import { type Processor, type ProcessorEvent, readReplicas, runtimeOf, stopProcessor } from '@xstate-elect/processor';
import { connection, placeOf } from './cluster';
import type { ClusterOptions } from './cluster-options';
import { openDatabase } from './database';
import { type Format, log } from './output';
import { newProcessId } from './process-id';

/** Joins the cluster without a vote, for as long as `work` takes. */
export async function asGuest<Result>(
  options: ClusterOptions,
  work: (processor: Processor) => Promise<Result>,
): Promise<Result> {
  const { database, protocol } = options;
  const cluster =
    database === undefined ? await connection(options) : { protocol, database: await openDatabase(options) };
  const processor = startProcessor({ id: newProcessId(), ...cluster });
  let lastSearch: string | undefined;
  processor.on('waiting', ({ reason }) => {
    lastSearch = reason;
  });
  try {
    return await work(processor);
  } catch (error) {
    const isUnfound = error instanceof NoQuorumError && error.unreachable.length === 0;
    if (isUnfound && lastSearch && !error.message.includes(lastSearch)) error.message += ` (${lastSearch})`;
    throw error;
  } finally {
    await stopProcessor(processor);
  }
}

/** As `asGuest`, for work that a database cannot do. */
export const asGuestOfReplicas: typeof asGuest = (options, work) => {
  placeOf(options);
  return asGuest(options, work);
};

/** Logging waits this long, so that a command that fails on a refusal prints only its one line of error. */
const REFUSAL_DELAY = 1000;

/** Logs refusals and a missing quorum. Commands that wait through outages would otherwise hide a wrong address. */
export function logProblems(processor: Processor, format: Format): void {
  const logLater = (event: ProcessorEvent) => setTimeout(() => log(format, event), REFUSAL_DELAY).unref();
  for (const type of ['peer.refused', 'waiting'] as const) processor.on(type, logLater);
  for (const type of ['cluster.changed', 'quorum.lost', 'quorum.regained'] as const) {
    processor.on(type, (event) => log(format, event));
  }
  readReplicas(processor).then(
    (replicas) => {
      const peers = replicas.filter(({ state }) => state !== 'voting').map(({ id }) => id);
      const causes = replicas.flatMap(({ id, state, reason }) =>
        state === 'silent' && reason ? `${id}: ${reason}` : [],
      );
      const waiting = { type: 'waiting', peers, reason: ['no quorum', ...causes].join('; ') } as const;
      if (peers.length > 0 && replicas.length - peers.length < runtimeOf(processor).replicas.quorum) logLater(waiting);
    },
    // The processor has ended, and the command's own call says why.
    () => undefined,
  );
}
