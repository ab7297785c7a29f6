import { type AnyMachineSnapshot, matchesState, type StateValue } from 'xstate';
import type { ShownState } from '../letters';
import type { Definition } from '../options';

/**
 * A stored step as a snapshot with `matches`, `can` and `hasTag`. It has no children, since those run on the host.
 * Undefined if there is no such actor.
 */
export function viewOf(
  { machine, version, migrate }: Definition,
  shown: ShownState | undefined,
): AnyMachineSnapshot | undefined {
  if (!shown || shown.snapshot === null) return undefined;
  let persisted = JSON.parse(shown.snapshot);
  try {
    if (shown.version < version && migrate) persisted = migrate(persisted, shown.version);
    const { value, context, status, output } = persisted;
    return machine.resolveState({ value, context, status, output });
  } catch {
    // During a deploy the host may be in a state that this copy's machine lacks. Its event was stored all the same.
    const { value, context, status, output } = JSON.parse(shown.snapshot);
    const matches = (parent: StateValue): boolean => matchesState(parent, value);
    const no = (): boolean => false;
    return { value, context, status, output, children: {}, tags: new Set(), matches, can: no, hasTag: no } as never;
  }
}
