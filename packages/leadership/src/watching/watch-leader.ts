import { checkKey, warnOfUnknown } from '@xstate-elect/communicate';
import { type Processor, runtimeOf } from '@xstate-elect/processor';
import { followMachine } from '../follow';
import type { Sighted } from '../follow-setup';
import type { Leader } from '../leader';
import { sharedWatch } from './shared-watch';

const watch = /* @__PURE__ */ sharedWatch<Leader>({
  id: 'watchLeader',
  space: 'lease',
  logic: followMachine,
  inputOf: (scope, at) => ({ scope, lease: null, setbacks: 0, at }),
  valueIn: (event) => (event as Sighted).leader,
  isSame: (a, b) => a.token === b.token,
});

/**
 * Calls `listener` with the key's leader once that is known, and on each change, until the returned function is
 * called or the processor stops. Null means that there is none, or that no quorum can say.
 */
export function watchLeader(
  processor: Processor,
  options: { readonly key: string },
  listener: (leader: Leader | null) => void,
): () => void {
  const runtime = runtimeOf(processor);
  const key = checkKey('key', options?.key);
  // The options of a `lead` call may serve to watch its key too.
  warnOfUnknown('watchLeader', options, ['key', 'lease', 'grace', 'value']);
  return watch(runtime, key, listener);
}
