/** An instant on the machine's own clocks. It means the same in every process, however late a message brings it. */
export interface Deadline {
  readonly mono: number;
  readonly wall: number;
}

export const now = (): Deadline => ({ mono: Number(process.hrtime.bigint()) / 1e6, wall: Date.now() });

export const after = ({ mono, wall }: Deadline, ms: number): Deadline => ({ mono: mono + ms, wall: wall + ms });

/** The smaller of the two readings, since a sleeping machine stops its monotonic clock. */
export function timeUntil({ mono, wall }: Deadline): number {
  const present = now();
  return Math.min(mono - present.mono, wall - present.wall);
}
