// The child's half of the calls that the harness makes into the programs that it starts.

export interface Usage {
  /** Milliseconds of CPU so far, on all threads. */
  cpu: number;
  /** Bytes. */
  rss: number;
  peakRss: number;
}

/** Milliseconds on a clock that all the processes of a machine share. */
export const sharedNow = (): number => Number(process.hrtime.bigint()) / 1e6;

export const common = {
  usage(): Usage {
    const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
    return { cpu: (userCPUTime + systemCPUTime) / 1000, rss: process.memoryUsage.rss(), peakRss: maxRSS * 1024 };
  },
  /** The bytes that are still in use after a full collection. */
  retained(): number {
    globalThis.gc?.();
    globalThis.gc?.();
    const { heapUsed, external } = process.memoryUsage();
    return heapUsed + external;
  },
};

export type Methods = Record<string, (...args: never[]) => unknown>;

export function expose(methods: Methods): void {
  const all: Methods = { ...common, ...methods };
  process.on('disconnect', () => process.exit());
  process.on('message', async ({ id, name, args }: { id: number; name: string; args: never[] }) => {
    try {
      process.send?.({ id, result: await all[name]?.(...args) });
    } catch (error) {
      process.send?.({ id, error: (error as Error).stack ?? String(error) });
    }
  });
}
