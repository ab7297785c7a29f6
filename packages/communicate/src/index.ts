export * from './batch';
export * from './caller';
export * from './cells';
export * from './checks';
export {
  type CommunicateInput,
  type CommunicateOutput,
  communicateMachine,
  Declined,
  declinedIn,
  tell,
} from './communicate';
export * from './directory';
export * from './errors';
export * from './extend';
export * from './limits';
export * from './messages';
export * from './own-events';
export * from './propagate';
export * from './relay';
export * from './replica-list';
export * from './roster';
export * from './schemas';
export * from './scope';
export * from './sets';
export * from './space';
export * from './system';
export * from './timer';
export * from './transport';
