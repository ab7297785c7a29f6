import { check, checkKey, warnOfUnknown } from '@xstate-elect/communicate';
import { type Processor, runtimeOf } from '@xstate-elect/processor';
import { followNamesMachine, type NameHolder, type NamesSighted } from './follow-names';
import { sharedWatch } from './shared-watch';

const watch = /* @__PURE__ */ sharedWatch<readonly NameHolder[]>({
  id: 'watchNames',
  space: 'leasedName',
  logic: followNamesMachine,
  inputOf: (scope, at) => ({ scope, at }),
  valueIn: (event) => (event as NamesSighted).holders,
  isSame: (a, b) =>
    a.length === b.length && a.every(({ name, token }, at) => name === b[at]?.name && token === b[at].token),
});

/**
 * Calls `listener` with the holders of a leased pool's names, in order of name, once they are known and on each
 * change, until the returned function is called or the processor stops. Null means that no quorum can say.
 */
export function watchNames(
  processor: Processor,
  options: { readonly pool: string },
  listener: (holders: NameHolder[] | null) => void,
): () => void {
  const runtime = runtimeOf(processor);
  const pool = checkKey('pool', options?.pool);
  // The options of a `holdName` call may serve to watch its pool too.
  warnOfUnknown('watchNames', options, ['pool', 'size', 'lease', 'grace', 'value']);
  check(typeof listener === 'function', 'the listener must be a function');
  // Each listener has a list of its own, which it may sort or change.
  return watch(runtime, pool, (holders) => listener(holders && [...holders]));
}
