// What the benchmark uses of `pg`, which brings no types.
declare module 'pg' {
  export class Pool {
    constructor(options: { connectionString: string; max: number; idleTimeoutMillis: number });
    readonly totalCount: number;
    query(text: string, values?: unknown[]): Promise<{ rows: Record<string, unknown>[] }>;
    on(event: 'acquire', listener: () => void): this;
  }
}
