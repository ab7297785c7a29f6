import { getStateNodes } from '@xstate/graph';
import type { AnyStateMachine, AnyTransitionDefinition, StateValue } from 'xstate';

/** Every transition with a name for it, the eventless ones included. */
export function transitionsOf(machine: AnyStateMachine): Map<AnyTransitionDefinition, string> {
  const names = new Map<AnyTransitionDefinition, string>();
  for (const node of [machine.root, ...getStateNodes(machine.root)]) {
    for (const branches of [...node.transitions.values(), node.always ?? []]) {
      for (const [index, transition] of branches.entries()) {
        const { eventType, guard, target } = transition;
        const type = typeof guard === 'string' ? guard : (guard as { type?: string } | undefined)?.type;
        const when = guard ? ` [${type ?? `guard ${index + 1}`}]` : '';
        const where = target?.length ? ` → ${target.map(({ path }) => path.join('.')).join(', ')}` : '';
        names.set(transition, `${node.path.join('.') || machine.id}: ${eventType || 'always'}${when}${where}`);
      }
    }
  }
  return names;
}

/** The active leaves, such as `open.idle`. */
export const leavesOf = (value: StateValue = {}): string[] =>
  typeof value === 'string'
    ? [value]
    : Object.entries(value).flatMap(([key, inner]) => {
        const below = leavesOf(inner);
        return below.length === 0 ? [key] : below.map((leaf) => `${key}.${leaf}`);
      });
