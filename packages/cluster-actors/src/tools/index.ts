// What the command line needs. It has no machine, so it deals in stored steps.
export { OutcomeUnknownError } from '../errors';
export { ACTOR_LIMITS } from '../limits';
export { type Address, describe } from '../names';
export { checkAskOptions, checkEvent, checkName, DEFAULT_TIMEOUT } from '../options';
export { type Hosted, type HostedKind, isShardPool, readHost, readHosted } from './hosts';
export { look, lookAtCounts, type Stored } from './look';
export { requestOnce } from './request';
