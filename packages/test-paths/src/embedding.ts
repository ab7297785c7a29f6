import { InvalidInputError, oneLine, quote } from '@xstate-elect/communicate';
import { activeNodesOf, type Step } from '@xstate-elect/xstate-adapter';
import type { AnyActorRef, AnyEventObject, AnyMachineSnapshot, AnyStateMachine } from 'xstate';
import { type Child, type ChildState, INITIAL, outcomesOf, reachesJob, reactionOf } from './contracts';
import type { Model, ModelState } from './cover';
import { inputOf, kindOf, leadershipSnapshot, showTokens, type Tokens } from './stand-ins';
import { firstStep, nextStep, settle } from './step';
import { leavesOf } from './transitions';

export interface Samples {
  readonly input?: unknown;
  readonly events: readonly AnyEventObject[];
  readonly outputs: ReadonlyMap<string, readonly unknown[]>;
  readonly variants: number;
}

type ChildStates = ReadonlyMap<AnyActorRef, ChildState>;

/** An event that the machine has sent to the job of a `whileLeader`. It is dropped unless that leads. */
export interface JobEvent {
  /** The id of the `whileLeader`. */
  readonly to: string;
  readonly event: AnyEventObject;
  readonly delivered: boolean;
}

/** A user's machine among stand-ins for its children. */
export interface Embedding extends ModelState {
  /** What reached the machine from outside in this move. */
  readonly events: readonly AnyEventObject[];
  /** Who led as each of those events arrived, and last who leads now. */
  readonly tokens: readonly Tokens[];
  readonly jobEvents: readonly JobEvent[];
  readonly childStates: ChildStates;
  /** The highest fencing token so far. */
  readonly token: number;
}

const childrenOf = ({ children }: AnyMachineSnapshot): AnyActorRef[] =>
  Object.values<AnyActorRef | undefined>(children).filter((child) => child !== undefined);

/** The events that only a child or XState itself can send. */
const isReserved = (type: string): boolean => /^leadership\.|^xstate\.(?!after\.)|\*$/.test(type);

const tokenIn = ({ type, leader }: AnyEventObject): number => (type === 'leadership.changed' && leader?.token) || 0;

const handles = (snapshot: AnyMachineSnapshot, type: string): boolean =>
  activeNodesOf(snapshot).some((node) => node.transitions.has(type));

const leadersIn = (childStates: ChildStates): Tokens =>
  new Map([...childStates].flatMap(([{ id }, { token }]) => (token ? [[id, token]] : [])));

/** What `onSnapshot` hears when a child has begun or ceased to lead, if the machine listens for that. */
function snapshotEvents(parent: AnyMachineSnapshot, { id, state }: Child, after: ChildState): AnyEventObject[] {
  const type = `xstate.snapshot.${id}`;
  const isNews = state.token !== after.token && handles(parent, type);
  return isNews ? [{ type, snapshot: leadershipSnapshot(after.token ?? null) }] : [];
}

function explained(what: string, advice: string, run: () => Step): Step {
  try {
    return run();
  } catch (cause) {
    const reason = oneLine(cause instanceof Error ? cause.message : String(cause));
    throw new InvalidInputError(`the machine threw ${what}: ${reason} (${advice})`, { cause });
  }
}

function receive(snapshot: AnyMachineSnapshot, event: AnyEventObject): Step {
  const advice = event.type.startsWith('xstate.done.') ? '"outputs" gives results' : '"events" gives payloads';
  const what = `on ${quote(event.type)} in ${quote(leavesOf(snapshot.value).join(', '))}`;
  return explained(what, advice, () => settle(nextStep(snapshot, event)));
}

export function embed(machine: AnyStateMachine, samples: Samples): Model<Embedding> {
  const describe = (ref: AnyActorRef, childStates: ChildStates): Child => ({
    id: ref.id,
    kind: kindOf(ref),
    input: inputOf(ref),
    state: childStates.get(ref) ?? INITIAL,
    outputs: samples.outputs.get(ref.id) ?? samples.outputs.get(String(ref.src)) ?? [undefined],
  });

  /** Delivers `given`, and whatever the children answer to what the machine sends them meanwhile. */
  function play(label: string, from: Step, given: readonly AnyEventObject[], known: ChildStates, token = 0): Embedding {
    const childStates = new Map(known);
    const events = [...given];
    const taken: Step['taken'][number][] = [];
    const tokens: Tokens[] = [];
    const jobEvents: JobEvent[] = [];
    let { snapshot } = from;
    let read = 0;
    for (let step: Step | undefined = from; step; ) {
      snapshot = step.snapshot;
      taken.push(...step.taken);
      for (const { to, event } of step.sent) {
        if (!to) continue;
        const child = describe(to, childStates);
        const delivered = reachesJob(child, event.type);
        if (delivered !== undefined) jobEvents.push({ to: child.id, event, delivered });
        const reaction = reactionOf(child, event.type);
        childStates.set(to, reaction.state);
        events.push(...reaction.events, ...snapshotEvents(snapshot, child, reaction.state));
      }
      const event: AnyEventObject | undefined = snapshot.status === 'active' ? events[read] : undefined;
      // A child whose state has been left has been stopped, and leads no more.
      const running = childrenOf(snapshot);
      for (const ref of childStates.keys()) if (!running.includes(ref)) childStates.delete(ref);
      tokens.push(leadersIn(childStates));
      showTokens(snapshot, leadersIn(childStates));
      step = event && receive(snapshot, event);
      if (event) read++;
    }
    const alive = snapshot.status === 'active' ? childrenOf(snapshot) : [];
    const kept = new Map(alive.map((ref) => [ref, childStates.get(ref) ?? INITIAL]));
    const setting = JSON.stringify([...kept].map(([{ id }, { phase, seesRival }]) => [id, phase, seesRival]));
    const highest = Math.max(token, ...events.map(tokenIn));
    return {
      label,
      snapshot,
      taken,
      events: events.slice(0, read),
      tokens,
      jobEvents,
      childStates: kept,
      setting,
      token: highest,
    };
  }

  function ownEvents(snapshot: AnyMachineSnapshot): [label: string, event: AnyEventObject][] {
    const types = new Set(activeNodesOf(snapshot).flatMap((node) => [...node.transitions.keys()]));
    const isHeard = ({ type }: AnyEventObject): boolean =>
      [...types].some((heard) => heard === type || (heard.endsWith('*') && type.startsWith(heard.slice(0, -1))));
    const bare = [...types].filter((type) => !isReserved(type) && !samples.events.some((one) => one.type === type));
    return [...samples.events.filter(isHeard), ...bare.map((type) => ({ type }))].map((event) => {
      const twins = samples.events.filter(({ type }) => type === event.type);
      const label = event.type.replace(/^xstate\.after\.([^.]*)\..*/, 'after $1');
      return [twins.length > 1 ? `${label} (${twins.indexOf(event) + 1})` : label, event];
    });
  }

  function next({ snapshot, childStates, token }: Embedding): Embedding[] {
    const still: Step = { snapshot, taken: [], sent: [], actions: [] };
    const outcomes = [...childStates.keys()].flatMap((ref) => {
      const child = describe(ref, childStates);
      // XState numbers the children that have no id.
      const name = /^\d+\./.test(ref.id) && !/^xstate\./.test(String(ref.src)) ? ref.src : ref.id;
      return outcomesOf(child, token + 1)
        .filter(({ events }) => child.kind !== 'other' || events.some(({ type }) => handles(snapshot, type)))
        .map(({ label, events, state }) =>
          play(
            `${name} ${label}`,
            still,
            [...events, ...snapshotEvents(snapshot, child, state)],
            new Map(childStates).set(ref, state),
            token,
          ),
        );
    });
    const own = ownEvents(snapshot).map(([label, event]) => play(label, still, [event], childStates, token));
    return [...outcomes, ...own];
  }

  const first = explained('as it started', '"input" gives its input', () => {
    const step = firstStep(machine, samples.input);
    if (step.snapshot.status === 'error') throw step.snapshot.error;
    return settle(step);
  });
  return { machine, start: play('start', first, [], new Map()), next, variants: samples.variants };
}
