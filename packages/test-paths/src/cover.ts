import { getAdjacencyMap } from '@xstate/graph';
import { InvalidInputError } from '@xstate-elect/communicate';
import type { AnyActorLogic, AnyStateMachine } from 'xstate';
import type { Step } from './step';
import { transitionsOf } from './transitions';

/** A machine among its surroundings, just after a move. */
export interface Scene extends Pick<Step, 'snapshot' | 'taken'> {
  /** The move that led here. Moves with one label count as the same. */
  readonly label: string;
  /** What, beside the machine's state value, sets this scene apart. It must take few values. */
  readonly setting: string;
}

export interface Model<S extends Scene> {
  readonly machine: AnyStateMachine;
  readonly start: S;
  /** Where each possible move leads. */
  next(scene: S): S[];
  /** How many values of the context, and of each of its fields, are explored in one state and setting. */
  readonly variants: number;
}

export interface Cover<S> {
  /** Each begins with the start. None is the beginning of another. */
  readonly paths: S[][];
  readonly uncovered: string[];
}

interface Node<S> {
  readonly scene: S;
  readonly before?: Node<S>;
  readonly place: string;
  readonly facets: readonly (readonly [field: string, text: string])[];
}

const MOST_STATES = 50_000;

/** A context may hold anything: cycles, maps, a database client. Instances that are not data count as equal. */
function textOf(value: unknown): string {
  const seen = new Set<unknown>();
  return JSON.stringify(value, (_, part: unknown) => {
    if (typeof part === 'bigint' || part instanceof Error) return String(part);
    if (typeof part !== 'object' || part === null) return part;
    if (seen.has(part)) return '…';
    seen.add(part);
    if (part instanceof Map || part instanceof Set || Array.isArray(part)) return [...part];
    return Object.getPrototypeOf(part) === Object.prototype ? part : '…';
  });
}

function nodeOf<S extends Scene>(scene: S, before?: Node<S>): Node<S> {
  const { value, status, context, historyValue } = scene.snapshot;
  const fields = Object.entries(context ?? {}).map(([key, field]) => [`.${key}`, textOf(field)] as const);
  const history = Object.values(historyValue).flatMap((nodes) => nodes.map(({ id }) => id));
  const whole = ['', JSON.stringify([fields, history])] as const;
  return { scene, before, place: JSON.stringify([value, status, scene.setting]), facets: [whole, ...fields] };
}

/** A counter would make the graph endless, so a node is expanded only while it shows a field something new. */
function noveltyFilter(variants: number): (node: Node<unknown>) => boolean {
  const seen = new Map<string, Set<string>>();
  return ({ place, facets }) =>
    facets.filter(([field, text]) => {
      const values = seen.get(place + field) ?? new Set();
      if (values.size >= variants || values.has(text)) return false;
      seen.set(place + field, values.add(text));
      return true;
    }).length > 0;
}

/** The shortest paths that together make every move in every state, with each set of transitions that it can take. */
export function cover<S extends Scene>({ machine, start, next, variants }: Model<S>): Cover<S> {
  const names = transitionsOf(machine);
  const isNovel = noveltyFilter(variants);
  const root = nodeOf(start);
  let states = 0;
  const graph = getAdjacencyMap(
    { transition: (_: unknown, { to }: { to: unknown }) => to } as unknown as AnyActorLogic,
    {
      fromState: root,
      serializeState: ({ place, facets }: Node<S>) => place + facets[0]?.[1],
      serializeEvent: ({ type }) => type,
      stopWhen: (node: Node<S>) => node.scene.snapshot.status !== 'active' || !isNovel(node),
      events: (node: Node<S>) => {
        if (++states > MOST_STATES) {
          throw new InvalidInputError(`the machine has more than ${MOST_STATES} states to explore: lower "variants"`);
        }
        return next(node.scene).map((scene, index) => ({ type: `move ${index}`, to: nodeOf(scene, node) }));
      },
    },
  );

  const ends = new Map([['', root]]);
  for (const { state, transitions } of Object.values(graph)) {
    for (const edge of Object.values<{ state: unknown }>(transitions)) {
      const node = edge.state as Node<S>;
      const { label, taken } = node.scene;
      const kind = JSON.stringify([(state as Node<S>).place, label, taken.map((one) => names.get(one))]);
      if (!ends.has(kind)) ends.set(kind, node);
    }
  }
  const trail = (node?: Node<S>): Node<S>[] => (node ? [...trail(node.before), node] : []);
  const passed = new Set([...ends.values()].flatMap((node) => trail(node.before)));
  const paths = [...ends.values()]
    .filter((node) => !passed.has(node))
    .map((node) => trail(node).map(({ scene }) => scene));
  const covered = new Set(paths.flat().flatMap(({ taken }) => taken));
  return { paths, uncovered: [...names].filter(([transition]) => !covered.has(transition)).map(([, name]) => name) };
}
