export { clusterSpace, type SelfReport } from './membership';
export { type ReplicaEvent, replicaMachine } from './replica';
export { accessOf, answerAtOnce, type Holdings, type Outcome, serve } from './serve';
export { type ReplicaOwner, ReplicaServer } from './server';
export type { Log, Storage, StorageEvents } from './storage';
