import { hostname } from 'node:os';
import { systemId } from '@xstate-elect/communicate/system';

/** Others see this as the winner, the leader or the voter. Containers may share a host name and a pid. */
export const newProcessId = (): string => `${hostname().slice(0, 64)}-${process.pid}-${systemId().slice(0, 6)}`;
