import { cover } from '@xstate-elect/simulator/paths/cover';
import { withStandIns } from '@xstate-elect/simulator/paths/stand-ins';
import { doneEvent, errorEvent, firstStep, nextStep, settle } from '@xstate-elect/simulator/paths/step';

/** An event that no chart knows, for a state that must swallow what is still in its mailbox. */
const STRAY = { type: 'stray' };

export const hasThrown = ({ actions, taken }) =>
  actions.some(({ type }) => type.startsWith('throw')) || taken.some(({ eventType }) => eventType === 'throw');

function eventsAt(snapshot, { events = [], children = {}, allows = () => true }) {
  const ofChild = (id, { done = [], error = [], sends = [] } = {}) => [
    ...done.map((output) => doneEvent(id, output)),
    ...error.map((cause) => errorEvent(id, cause)),
    ...sends,
  ];
  const listed = [...events, ...Object.entries(children).flatMap(([id, child]) => ofChild(id, child))];
  const heard = new Set(snapshot._nodes.flatMap((node) => [...node.transitions.keys()]));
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
  const sceneOf = (step, mailbox) => ({
    ...step,
    mailbox,
    label: mailbox.map(({ type }) => type).join(),
    setting: chart.setting?.(step.snapshot) ?? '',
  });
  const next = (scene) =>
    (hasThrown(scene) ? [] : eventsAt(scene.snapshot, chart)).flatMap((event) => {
      const step = nextStep(scene.snapshot, event);
      const mailboxes = step.sent.some(({ to }) => to === null) ? [[], [STRAY]] : [[]];
      return mailboxes.map((behind) => sceneOf(settle(step, behind), [event, ...behind]));
    });
  const start = sceneOf(firstStep(machine, input), []);
  return { machine, input, ...cover({ machine, start, next, variants: chart.variants ?? 4 }) };
}
