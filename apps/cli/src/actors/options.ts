import type { ClusterOptions } from '../cluster-options';

export interface ActorOptions extends ClusterOptions {
  readonly entity?: string;
  readonly timeout?: number;
}

export interface SendOptions extends ActorOptions {
  readonly id?: string;
}
