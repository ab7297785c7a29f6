import { setTimeout as sleep } from 'node:timers/promises';
import type { Counters } from './counters';
import { inFlight } from './workloads';

// The work of the rows for entities, the same for every subject. Times are in milliseconds.

/** How long each event took. They go one at a time, to one counter. */
export async function latencies(counters: Counters, id: string, duration: number): Promise<number[]> {
  const samples: number[] = [];
  const first = await counters.add(id);
  for (const end = performance.now() + duration; performance.now() < end; ) {
    const start = performance.now();
    const count = await counters.add(id);
    samples.push(performance.now() - start);
    if (count !== first + samples.length) throw new Error(`${id} counted ${count}, not ${first + samples.length}`);
  }
  return samples;
}

/** Events per second from 64 callers, each of which keeps to one of the counters. */
export async function rate(counters: Counters, ids: readonly string[], duration: number): Promise<number> {
  const addToAll = async () => (await Promise.all(ids.map((id) => counters.add(id)))).reduce((a, b) => a + b);
  const before = await addToAll();
  const end = performance.now() + duration;
  let events = 0;
  const time = await inFlight(64, async (caller) => {
    for (; performance.now() < end; events++) await counters.add(ids[caller % ids.length] as string);
  });
  const counted = (await addToAll()) - ids.length - before;
  if (counted !== events) throw new Error(`${events} events were counted as ${counted}`);
  return (events * 1000) / time;
}

export interface Waits {
  longest: number;
  failures: number;
}

/** Gives each counter an event every `period`, at times that are spread evenly, until the returned function is called. */
export function keepBusy(counters: Counters, ids: readonly string[], period: number): () => Promise<Waits> {
  const waits: Waits = { longest: 0, failures: 0 };
  let isOver = false;
  const callers = ids.map(async (id, index) => {
    await sleep((period * index) / ids.length);
    while (!isOver) {
      const [start, pause] = [performance.now(), sleep(period)];
      await counters.add(id).catch(() => waits.failures++);
      waits.longest = Math.max(waits.longest, performance.now() - start);
      await pause;
    }
  });
  return async () => {
    isOver = true;
    await Promise.all(callers);
    return waits;
  };
}
