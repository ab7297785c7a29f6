import { setTimeout as sleep } from 'node:timers/promises';
import { holdName, type Processor } from 'xstate-elect';

const EPOCH = Date.UTC(2025, 0, 1);
const WORKERS = 2 ** 10;
const IDS_PER_MILLISECOND = 2 ** 12;

/** How far apart two machines' wall clocks may be. A new holder waits this long, to pass the last one's timestamps. */
const SKEW = 100;

/** Runs `work` with a maker of ids: 41 bits of time, 10 of a leased worker id, and 12 of sequence. */
export function withSnowflakes<Result>(
  processor: Processor,
  work: (nextId: () => bigint, signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  return holdName(processor, { pool: 'snowflake', size: WORKERS }, async ({ name, signal, isLeader }) => {
    await sleep(SKEW, undefined, { signal });
    let time = 0;
    let sequence = 0;
    return work(() => {
      let now = Date.now();
      while (now < time || (now === time && sequence === IDS_PER_MILLISECOND - 1)) now = Date.now();
      // Checked after the time was read, so the timestamp lies within the lease however long a pause follows.
      if (!isLeader()) throw new Error(`worker id ${name} is no longer held`);
      sequence = now === time ? sequence + 1 : 0;
      time = now;
      return (BigInt(time - EPOCH) << 22n) | (BigInt(name) << 12n) | BigInt(sequence);
    }, signal);
  });
}
