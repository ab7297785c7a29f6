import { Graph, layout } from '@dagrejs/dagre';
import type { AnyStateNode, AnyTransitionDefinition } from 'xstate';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Arrow {
  readonly id: string;
  readonly points: readonly Point[];
  readonly label: string;
  readonly labelAt: Point;
  /** Every transition that it stands for, one to a line. */
  readonly title: string;
  /** The states that those leave. */
  readonly sources: readonly string[];
}

/** A state, with its substates placed inside it. `x` and `y` are its top left corner, within its parent. */
export interface Box extends Point {
  readonly id: string;
  readonly label: string;
  readonly kind: 'state' | 'final' | 'initial' | 'any';
  readonly description: string | undefined;
  readonly width: number;
  readonly height: number;
  readonly boxes: readonly Box[];
  readonly arrows: readonly Arrow[];
}

const LOOP = 13;
const PADDING = 10;
const HEADING = 22;
const LONGEST_LABEL = 20;
/** An active state's name is bold. */
const LETTER_WIDTH = 8;

function everyTransition(node: AnyStateNode): AnyTransitionDefinition[] {
  const own = [...[...node.transitions.values()].flat(), ...(node.always ?? [])];
  return [...own, ...Object.values(node.states).flatMap(everyTransition)];
}

const eventOf = ({ eventType }: AnyTransitionDefinition): string =>
  eventType.replace(/^xstate\.(done|error|after)\..*/, '$1');

function guardOf({ guard }: AnyTransitionDefinition): string {
  const name = typeof guard === 'object' ? guard.type : guard;
  return typeof name === 'string' ? `[${name}]` : '';
}

function labelOf([first, ...more]: readonly AnyTransitionDefinition[]): string {
  const text = first ? guardOf(first) || eventOf(first) : '';
  const short = text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL - 1)}…` : text;
  return more.length > 0 ? `${short} +${more.length}` : short;
}

const titleOf = (one: AnyTransitionDefinition): string =>
  `${one.source.key} → ${one.target?.map(({ key }) => key).join(', ')}: ${eventOf(one) || 'always'} ${guardOf(one)}`;

/** The substate of `parent` that holds `node`. */
const within = (parent: AnyStateNode, node: AnyStateNode | undefined): AnyStateNode | undefined =>
  !node || node.parent === parent ? node : within(parent, node.parent);

/** The transitions among a state's substates, by their two ends. One from deeper down leaves the substate's border. */
function linksIn(node: AnyStateNode): Map<string, AnyTransitionDefinition[]> {
  const links = new Map<string, AnyTransitionDefinition[]>();
  if (node.type === 'compound') links.set(JSON.stringify(['initial', node.initial.target[0]?.id]), []);
  for (const transition of everyTransition(node)) {
    for (const target of transition.target ?? []) {
      const from = transition.source === node ? 'any' : within(node, transition.source)?.id;
      const to = within(node, target)?.id;
      if (!from || !to || (from === to && target.id !== to)) continue;
      const ends = JSON.stringify([from, to]);
      links.set(ends, [...(links.get(ends) ?? []), transition]);
    }
  }
  return links;
}

function leaf(id: string, label: string, kind: Box['kind'], description?: string): Box {
  const size = kind === 'initial' ? { width: 10, height: 10 } : { width: 20 + LETTER_WIDTH * label.length, height: 26 };
  return { id, label, kind, description, x: 0, y: 0, ...size, boxes: [], arrows: [] };
}

/** Dagre leaves room for a loop beside its state, but its points for one do not touch that state. */
function loopOn({ x, y, width, height }: Point & { width: number; height: number }, side: 'right' | 'below'): Point[] {
  const outline = [
    [0, -6],
    [LOOP, -8],
    [LOOP, 8],
    [0, 6],
  ] as const;
  return outline.map(([out, along]) =>
    side === 'right' ? { x: x + width / 2 + out, y: y + along } : { x: x + along, y: y + height / 2 + out },
  );
}

/** Dagre cannot end an edge on a cluster, so each level is laid out by itself, from the inside out. */
function place(node: AnyStateNode): Box {
  const own = leaf(node.id, node.key, node.type === 'final' ? 'final' : 'state', node.description);
  const inner = Object.values(node.states).map(place);
  if (inner.length === 0) return own;
  const links = [...linksIn(node)].map(([id, transitions]) => {
    const [from, to] = JSON.parse(id) as [string, string];
    return { id, from, to, transitions, label: labelOf(transitions) };
  });
  const marks = [leaf('initial', '', 'initial'), leaf('any', 'any state', 'any')];
  const boxes = [...marks.filter(({ id }) => links.some(({ from }) => from === id)), ...inner];
  const graph = new Graph();
  // Substates run across, which keeps a deep chart from growing tall.
  graph.setGraph({
    rankdir: node.parent ? 'LR' : 'TB',
    nodesep: 14,
    edgesep: 8,
    ranksep: node.parent ? 26 : 18,
    marginx: PADDING,
    marginy: PADDING,
  });
  for (const { id, width, height } of boxes) graph.setNode(id, { width, height });
  for (const { from, to, label } of links) {
    graph.setEdge(from, to, label ? { width: 5.6 * label.length, height: 14, labelpos: 'c' } : {});
  }
  layout(graph);
  const top = node.parent ? HEADING : 0;
  const lower = ({ x = 0, y = 0 }: Partial<Point>, lift = 0): Point => ({ x, y: y + top - lift });
  const pointsOf = (from: string, to: string): Point[] =>
    from === to ? loopOn(graph.node(from), node.parent ? 'below' : 'right') : graph.edge(from, to).points;
  return {
    ...own,
    width: Math.max(own.width, graph.graph().width),
    height: graph.graph().height + top,
    boxes: boxes.map((box) => {
      const { x, y } = lower(graph.node(box.id));
      return { ...box, x: x - box.width / 2, y: y - box.height / 2 };
    }),
    arrows: links.map(({ id, from, to, transitions, label }) => ({
      id,
      points: pointsOf(from, to).map((point) => lower(point)),
      label,
      labelAt: lower(graph.edge(from, to), node.parent && from !== to ? 7 : 0),
      title: transitions.map(titleOf).join('\n'),
      sources: from === 'any' ? [] : transitions.map(({ source }) => source.id),
    })),
  };
}

/** By the machine's config, which all its `provide`d variants share. */
const charts = new WeakMap<object, Box>();

export function chartOf({ root, config }: { root: AnyStateNode; config: object }): Box {
  const chart = charts.get(config) ?? place(root);
  charts.set(config, chart);
  return chart;
}

/** The centre of the first innermost active state, measured from the corner of `box`'s parent. */
export function activeCentreOf(box: Box, active: readonly string[]): Point | undefined {
  if (!active.includes(box.id)) return undefined;
  const inner = box.boxes.map((one) => activeCentreOf(one, active)).find(Boolean);
  return { x: box.x + (inner?.x ?? box.width / 2), y: box.y + (inner?.y ?? box.height / 2) };
}
