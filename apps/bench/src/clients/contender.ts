export type Release = () => Promise<unknown>;

/** One connection to a cluster. */
export interface Contender {
  /** Resolves when it leads the key, for `lease` ms at a time. Rejects if the signal ends its wait. */
  take(key: string, lease: number, signal?: AbortSignal): Promise<Release>;
  /** Takes the key, runs the section and releases it, where the subject has one call for that. */
  lock?(key: string, lease: number, section: () => void): Promise<void>;
}

/** The replica that a processor runs, if it is not a guest. */
export interface OwnReplica {
  readonly index: number;
  readonly port: number;
  readonly directory: string;
  /** How long it keeps an idle key, if not for the usual minute. */
  readonly forgetAfter?: number;
}

export interface ClusterTarget {
  readonly kind: 'ours' | 'etcd' | 'etcd campaign' | 'Redlock' | 'floor';
  readonly ports: readonly number[];
  readonly asReplica?: OwnReplica;
}

export interface DatabaseTarget {
  readonly kind: 'ours' | 'bare statement' | 'lease row';
  readonly url: string;
}

export type Target = ClusterTarget | DatabaseTarget;

export const untilAborted = (signal: AbortSignal | undefined): Promise<never> =>
  new Promise((_, reject) => {
    if (!signal || signal.aborted) reject(new Error('the key is taken'));
    signal?.addEventListener('abort', () => reject(signal.reason));
  });
