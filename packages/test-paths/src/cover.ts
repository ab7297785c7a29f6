import { getAdjacencyMap } from '@xstate/graph';
import { InvalidInputError } from '@xstate-elect/communicate';
import type { Step } from '@xstate-elect/xstate-adapter';
import type { AnyActorLogic, AnyStateMachine } from 'xstate';
import { transitionsOf } from './transitions';

/** A machine and what its model knows of its children, just after a move. */
export interface ModelState extends Pick<Step, 'snapshot' | 'taken'> {
  /** The move that led here. Moves with one label count as the same. */
  readonly label: string;
  /** What, beside the machine's state value, sets this state apart. It must take few values. */
  readonly setting: string;
}

export interface Model<S extends ModelState> {
  readonly machine: AnyStateMachine;
  readonly start: S;
  /** Where each possible move leads. */
  next(reached: S): S[];
  /** How many values of the context, and of each of its fields, are explored in one state and setting. */
  readonly variants: number;
}

export interface Cover<S> {
  /** Each begins with the start. None is the beginning of another. */
  readonly paths: S[][];
  readonly uncovered: string[];
}

interface Node<S> {
  readonly reached: S;
  readonly before?: Node<S>;
  readonly place: string;
  /** The whole context as text, and then each of its fields. */
  readonly texts: readonly (readonly [field: string, text: string])[];
}

const MOST_STATES = 50_000;

/** A context may hold anything: cycles, maps, a database client. Instances that are not data count as equal. */
export function textOf(value: unknown): string {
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

function nodeOf<S extends ModelState>(reached: S, before?: Node<S>): Node<S> {
  const { value, status, context, historyValue } = reached.snapshot;
  const fields = Object.entries(context ?? {}).map(([key, field]) => [`.${key}`, textOf(field)] as const);
  const history = Object.values(historyValue).flatMap((nodes) => nodes.map(({ id }) => id));
  const whole = ['', JSON.stringify([fields, history])] as const;
  return { reached, before, place: JSON.stringify([value, status, reached.setting]), texts: [whole, ...fields] };
}

/** A counter would make the graph endless, so a node is expanded only while it shows a field something new. */
function noveltyFilter(variants: number): (node: Node<unknown>) => boolean {
  const seen = new Map<string, Set<string>>();
  return ({ place, texts }) =>
    texts.filter(([field, text]) => {
      const values = seen.get(place + field) ?? new Set();
      if (values.size >= variants || values.has(text)) return false;
      seen.set(place + field, values.add(text));
      return true;
    }).length > 0;
}

/** Each node that is explored, with the nodes that one move leads to. The root is the first. */
function graphOf<S extends ModelState>({ next, variants }: Model<S>, root: Node<S>): [Node<S>, Node<S>[]][] {
  const isNovel = noveltyFilter(variants);
  let states = 0;
  const graph = getAdjacencyMap(
    { transition: (_: unknown, { to }: { to: unknown }) => to } as unknown as AnyActorLogic,
    {
      fromState: root,
      serializeState: ({ place, texts }: Node<S>) => place + texts[0]?.[1],
      serializeEvent: ({ type }) => type,
      stopWhen: (node: Node<S>) => node.reached.snapshot.status !== 'active' || !isNovel(node),
      events: (node: Node<S>) => {
        if (++states > MOST_STATES) {
          throw new InvalidInputError(`the machine has more than ${MOST_STATES} states to explore: lower "variants"`);
        }
        return next(node.reached).map((reached, index) => ({ type: `move ${index}`, to: nodeOf(reached, node) }));
      },
    },
  );
  return Object.values(graph).map(({ state, transitions }) => [
    state as Node<S>,
    Object.values<{ state: unknown }>(transitions).map((edge) => edge.state as Node<S>),
  ]);
}

/** The model's states, each with those that one move leads to. */
export const statesOf = <S extends ModelState>(model: Model<S>): [S, S[]][] =>
  graphOf(model, nodeOf(model.start)).map(([from, to]) => [from.reached, to.map(({ reached }) => reached)]);

/** The shortest paths that together make every move in every state, with each set of transitions that it can take. */
export function cover<S extends ModelState>(model: Model<S>): Cover<S> {
  const names = transitionsOf(model.machine);
  const root = nodeOf(model.start);
  const ends = new Map([['', root]]);
  for (const [{ place }, nodes] of graphOf(model, root)) {
    for (const node of nodes) {
      const { label, taken } = node.reached;
      const kind = JSON.stringify([place, label, taken.map((one) => names.get(one))]);
      if (!ends.has(kind)) ends.set(kind, node);
    }
  }
  const trail = (node?: Node<S>): Node<S>[] => (node ? [...trail(node.before), node] : []);
  const passed = new Set([...ends.values()].flatMap((node) => trail(node.before)));
  const paths = [...ends.values()]
    .filter((node) => !passed.has(node))
    .map((node) => trail(node).map(({ reached }) => reached));
  const covered = new Set(paths.flat().flatMap(({ taken }) => taken));
  return { paths, uncovered: [...names].filter(([transition]) => !covered.has(transition)).map(([, name]) => name) };
}
