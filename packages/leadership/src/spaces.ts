import type { Space } from '@xstate-elect/communicate';
import { electionSpace } from '@xstate-elect/election';
import { poolSpace } from '@xstate-elect/renaming';
import { leaseSpace } from './registers/lease-space';
import { leasedNameSpace } from './registers/leased-name-space';

/** The namespaces of registers that every processor knows. Their names are part of the wire and disk formats. */
export const spaces: Readonly<Record<string, Space>> = {
  election: electionSpace,
  pool: poolSpace,
  name: electionSpace,
  lease: leaseSpace,
  leasedName: leasedNameSpace,
};
