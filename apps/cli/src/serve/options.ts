import type { ClusterOptions } from '../cluster-options';
import type { Address } from '../values';

export interface ServeOptions extends ClusterOptions {
  readonly id?: string;
  readonly address?: string;
  readonly voters?: number;
  readonly data?: string;
  readonly bootstrap?: boolean;
  readonly listen?: Address;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly inspect?: boolean;
}
