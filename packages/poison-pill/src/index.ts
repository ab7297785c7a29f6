export { heterogeneousPoisonPillMachine } from './heterogeneous-poison-pill';
export { poisonPillMachine } from './poison-pill';
export { type Fate, type PillInput, type Priority, type Status, statusCell } from './status';
