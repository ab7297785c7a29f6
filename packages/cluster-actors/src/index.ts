export { type Entities, type EntitiesOptions, startEntities } from './entities';
export { OutcomeUnknownError } from './errors';
export { hostMachine } from './host/host-machine';
export { shardMachine } from './host/shard-machine';
export { whenStored } from './host/when-stored';
export type { AskOptions, VersionOptions } from './options';
export { routeMachine } from './sender/route-machine';
export { ask, type Singleton, type SingletonInput, type SingletonSnapshot, singleton } from './singleton';
export { singletonMachine } from './singleton-machine';
