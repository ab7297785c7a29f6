// Makes the changes of the list that it reads, one to a line, and between them prints how the cluster stands.
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { changeReplicas, type ReplicaChange, readCluster } from '@xstate-elect/processor';
import { startProcessor } from '../../../../packages/xstate-elect/src/index';
import { now, type Standing } from './plan';
import { cluster, logEvents, start } from './setup';

const processor = startProcessor({ id: start.id, ...cluster });
logEvents(processor);
const changes: ReplicaChange[] = [];
let wake = new AbortController();
createInterface(process.stdin).on('line', (line) => {
  changes.push(JSON.parse(line));
  wake.abort();
});

/** A change may be refused, find no quorum, or have been made already. */
const EXPECTED_ERRORS = ['RefusedError', 'NoQuorumError', 'InvalidInputError'];

async function change(wanted: ReplicaChange): Promise<void> {
  const outcome = await changeReplicas(processor, wanted).catch((error: Error) => {
    if (!EXPECTED_ERRORS.includes(error.name)) throw error;
    return error.message;
  });
  console.error((now() - start.began).toFixed(), JSON.stringify({ ...wanted, outcome }));
}

async function operate(): Promise<never> {
  for (;;) {
    wake = new AbortController();
    for (let next = changes.shift(); next; next = changes.shift()) await change(next);
    const at = now();
    const { epoch, voters, replicas } = await readCluster(processor, 500);
    const standing: Standing = { at, epoch, voters, isWhole: replicas.every(({ state }) => state === 'voting') };
    if (changes.length === 0) console.log(JSON.stringify(standing));
    await sleep(250, undefined, { signal: wake.signal }).catch(() => undefined);
  }
}
void operate();
