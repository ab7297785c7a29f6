export { clusterSpace, type SelfReport, VERSION } from './membership';
export { type ReplicaEvent, replicaMachine } from './replica';
export { accessOf, answerAtOnce, type Holdings, type Outcome, serve } from './serve';
export { type ReplicaOwner, ReplicaServer } from './server';
export { SortedMap } from './sorted-map';
export { FLOOR, type Log, type Storage, type StorageEvents } from './storage';
