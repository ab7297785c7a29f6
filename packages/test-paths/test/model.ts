import { cover } from '@xstate-elect/test-paths/cover';
import { withStandIns } from '@xstate-elect/test-paths/stand-ins';
import { firstStep, nextStep, settle } from '@xstate-elect/test-paths/step';
import { activeNodesOf, doneEvent, errorEvent } from '@xstate-elect/xstate-adapter';

export const hasThrown = ({ actions, snapshot }) =>
  actions.some(({ type }) => type.startsWith('throw')) || snapshot.status === 'error';

function eventsAt(snapshot, { events = [], children = {}, allows = () => true }) {
  const ofChild = (id, { done = [], error = [], sends = [] } = {}) => [
    ...done.map((output) => doneEvent(id, output)),
    ...error.map((cause) => errorEvent(id, cause)),
    ...sends,
  ];
  const listed = [...events, ...Object.entries(children).flatMap(([id, child]) => ofChild(id, child))];
  const heard = new Set(activeNodesOf(snapshot).flatMap((node) => [...node.transitions.keys()]));
  const bare = [...heard].filter((type) => !type.startsWith('xstate.') && !listed.some((one) => one.type === type));
  return [
    ...events,
    ...Object.keys(snapshot.children).flatMap((id) => ofChild(id, children[id])),
    ...bare.map((type) => ({ type })),
  ].filter((event) => heard.has(event.type) && allows(snapshot, event));
}

/** Paths through one of our own statecharts, with children that do nothing and the events that `chart` lists. */
export function pathsOf(real, chart, input) {
  const machine = withStandIns(real);
  const stateOf = (step, cause) => ({
    ...step,
    cause,
    label: cause?.type ?? '',
    setting: chart.setting?.(step.snapshot) ?? '',
  });
  const next = (reached) =>
    (hasThrown(reached) ? [] : eventsAt(reached.snapshot, chart)).map((event) =>
      stateOf(settle(nextStep(reached.snapshot, event)), event),
    );
  const start = stateOf(firstStep(machine, input));
  return { machine, input, ...cover({ machine, start, next, variants: chart.variants ?? 4 }) };
}
