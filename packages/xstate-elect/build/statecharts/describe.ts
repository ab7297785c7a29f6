import type { AnyStateMachine, AnyStateNode } from 'xstate';

const nodeId = (node: AnyStateNode): string => node.path.join('_');

function triggerOf(type: string): string {
  if (type.startsWith('xstate.done.actor.')) return 'done';
  return type.startsWith('xstate.error.actor.') ? 'error' : type;
}

/** One arrow for each pair of states. What a machine does in any state starts at `any`. */
function arrowsFrom(node: AnyStateNode): string[] {
  const labels = new Map<string, Set<string>>();
  for (const { target, eventType, guard } of [...[...node.transitions.values()].flat(), ...(node.always ?? [])]) {
    const [to] = target ?? [];
    if (!to) continue;
    const condition = typeof guard === 'string' ? guard : (guard as { type?: string } | undefined)?.type;
    const label = [triggerOf(eventType ?? ''), condition && `[${condition}]`].filter(Boolean).join(' ');
    labels.set(nodeId(to), (labels.get(nodeId(to)) ?? new Set<string>()).add(label || 'else'));
  }
  return [...labels].map(([to, all]) => `${nodeId(node) || 'any'} --> ${to}: ${[...all].join('<br>')}`);
}

function statesIn(parent: AnyStateNode): string[] {
  const children = Object.values<AnyStateNode>(parent.states);
  const regions = children.map((node) => {
    const inner = statesIn(node).map((line) => `  ${line}`);
    const alias = nodeId(node) === node.key ? [] : [`state "${node.key}" as ${nodeId(node)}`];
    const body = inner.length > 0 ? [`state ${nodeId(node)} {`, ...inner, '}'] : [];
    return [...alias, ...body, ...(node.type === 'final' ? [`${nodeId(node)} --> [*]`] : [])];
  });
  if (parent.type === 'parallel') return regions.flatMap((region, place) => (place > 0 ? ['--', ...region] : region));
  return children.length > 0 ? [`[*] --> ${nodeId(parent.initial.target[0] as AnyStateNode)}`, ...regions.flat()] : [];
}

const everyNode = (node: AnyStateNode): AnyStateNode[] => [
  node,
  ...Object.values<AnyStateNode>(node.states).flatMap(everyNode),
];

export function toMermaid({ root }: AnyStateMachine): string {
  const any = arrowsFrom(root).length > 0 ? ['state "any state" as any'] : [];
  const lines = [...statesIn(root), ...any, ...everyNode(root).flatMap(arrowsFrom)];
  return ['stateDiagram-v2', ...lines.map((line) => `  ${line}`)].join('\n');
}

/** Which machine invokes which. */
export function toCallGraph(machines: readonly AnyStateMachine[]): string {
  const arrows = machines.flatMap((machine) =>
    Object.values(machine.implementations.actors)
      .filter((actor): actor is AnyStateMachine => machines.includes(actor as AnyStateMachine))
      .map((actor) => `  ${machine.id} --> ${actor.id}`),
  );
  return ['flowchart TD', ...arrows].join('\n');
}
