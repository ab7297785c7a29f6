import { InvalidInputError, oneLine, quote } from '@xstate-elect/communicate';
import { activeNodesOf, type Step } from '@xstate-elect/xstate-adapter';
import type { AnyActorRef, AnyEventObject, AnyMachineSnapshot, AnyStateMachine } from 'xstate';
import { outcomesOf, reachesJob, reactionOf } from './contracts';
import type { Model, ModelState } from './cover';
import { type Child, type ChildState, INITIAL, type Outcome, type StoredState } from './outcomes';
import { inputOf, kindOf, type Shown, show, snapshotOf } from './stand-ins';
import { firstStep, nextStep, settle } from './step';
import { leavesOf } from './transitions';

export interface Samples {
  readonly input?: unknown;
  readonly events: readonly AnyEventObject[];
  readonly outputs: ReadonlyMap<string, readonly unknown[]>;
  readonly variants: number;
  /** A move in which the machine throws is left out, as a singleton's host undoes it. Otherwise that is an error. */
  readonly skipsThrows?: boolean;
  storedStatesOf(singleton: AnyActorRef): readonly StoredState[];
}

type ChildStates = ReadonlyMap<AnyActorRef, ChildState>;

/** An event that the machine has sent to the job of a `whileLeader`. It is dropped unless that leads. */
export interface JobEvent {
  /** The id of the `whileLeader`. */
  readonly to: string;
  readonly event: AnyEventObject;
  readonly delivered: boolean;
}

/** An event that the machine has sent to a singleton. */
interface SingletonEvent {
  /** The id of the singleton's actor. */
  readonly to: string;
  readonly event: AnyEventObject;
}

/** A user's machine among stand-ins for its children. */
export interface Embedding extends ModelState {
  /** What reached the machine from outside in this move. */
  readonly events: readonly AnyEventObject[];
  /** What the children showed as each of those events arrived, and last what they show now. */
  readonly shown: readonly Shown[];
  readonly jobEvents: readonly JobEvent[];
  readonly singletonEvents: readonly SingletonEvent[];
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

const shownIn = (childStates: ChildStates): Shown => new Map([...childStates].map(([{ id }, state]) => [id, state]));

/** The little of a child's state that sets a state of the model apart. */
const settingOf = ({ phase, seesRival, host, stored }: ChildState): unknown[] => [
  phase,
  seesRival,
  host?.id,
  stored?.snapshot.value,
];

function snapshotEvents(parent: AnyMachineSnapshot, { id, kind }: Child, state: ChildState): AnyEventObject[] {
  const type = `xstate.snapshot.${id}`;
  return handles(parent, type) ? [{ type, snapshot: snapshotOf(kind, state) }] : [];
}

/** An outcome's events, and what `onSnapshot` hears: that a child has begun or ceased to lead, or all that a singleton shows. */
function eventsOf(
  parent: AnyMachineSnapshot,
  child: Child,
  { events, state }: Omit<Outcome, 'label'>,
): AnyEventObject[] {
  const isShown = child.kind === 'singleton' ? state.phase !== 'ended' : child.state.token !== state.token;
  return [...events, ...(isShown ? snapshotEvents(parent, child, state) : [])];
}

function explained(what: string, advice: string, run: () => Step): Step {
  try {
    return run();
  } catch (cause) {
    const reason = oneLine(cause instanceof Error ? cause.message : String(cause));
    throw new InvalidInputError(`the machine threw ${what}: ${reason} (${advice})`, { cause });
  }
}

function adviceFor({ type, snapshot }: AnyEventObject): string {
  if (type.startsWith('xstate.snapshot.') && 'leader' in snapshot) {
    return snapshot.state ? '"singletons" gives payloads' : 'a singleton has no state until this copy has heard it';
  }
  return type.startsWith('xstate.done.') ? '"outputs" gives results' : '"events" gives payloads';
}

function receive(snapshot: AnyMachineSnapshot, event: AnyEventObject): Step {
  const advice = adviceFor(event);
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
    storedStates: kindOf(ref) === 'singleton' ? samples.storedStatesOf(ref) : undefined,
  });

  /** Delivers `given`, and whatever the children answer to what the machine sends them meanwhile. */
  function play(label: string, from: Step, given: readonly AnyEventObject[], known: ChildStates, token = 0): Embedding {
    const childStates = new Map(known);
    const events = [...given];
    const taken: Step['taken'][number][] = [];
    const shown: Shown[] = [];
    const jobEvents: JobEvent[] = [];
    const singletonEvents: SingletonEvent[] = [];
    let { snapshot } = from;
    let read = 0;
    for (let step: Step | undefined = from; step; ) {
      snapshot = step.snapshot;
      taken.push(...step.taken);
      for (const { to, event } of step.sent) {
        if (!to) continue;
        const child = describe(to, childStates);
        if (child.kind === 'singleton') {
          singletonEvents.push({ to: child.id, event });
          continue;
        }
        const delivered = reachesJob(child, event.type);
        if (delivered !== undefined) jobEvents.push({ to: child.id, event, delivered });
        const reaction = reactionOf(child, event.type);
        childStates.set(to, reaction.state);
        events.push(...eventsOf(snapshot, child, reaction));
      }
      const event: AnyEventObject | undefined = snapshot.status === 'active' ? events[read] : undefined;
      // A child whose state has been left has been stopped, and leads no more.
      const running = childrenOf(snapshot);
      for (const ref of childStates.keys()) if (!running.includes(ref)) childStates.delete(ref);
      shown.push(shownIn(childStates));
      show(snapshot, shownIn(childStates));
      step = event && receive(snapshot, event);
      if (event) read++;
    }
    const alive = snapshot.status === 'active' ? childrenOf(snapshot) : [];
    const kept = new Map(alive.map((ref) => [ref, childStates.get(ref) ?? INITIAL]));
    const setting = JSON.stringify([...kept].map(([{ id }, state]) => [id, settingOf(state)]));
    const highest = Math.max(token, ...events.map(tokenIn), ...[...kept.values()].map(({ host }) => host?.token ?? 0));
    return {
      label,
      snapshot,
      taken,
      events: events.slice(0, read),
      shown,
      jobEvents,
      singletonEvents,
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
    const move = (label: string, events: readonly AnyEventObject[], known: ChildStates): Embedding[] => {
      try {
        return [play(label, still, events, known, token)];
      } catch (error) {
        if (samples.skipsThrows) return [];
        throw error;
      }
    };
    const outcomes = [...childStates.keys()].flatMap((ref) => {
      const child = describe(ref, childStates);
      // XState numbers the children that have no id.
      const name = /^\d+\./.test(ref.id) && !/^xstate\./.test(String(ref.src)) ? ref.src : ref.id;
      return outcomesOf(child, token + 1)
        .filter(({ events }) => child.kind !== 'other' || events.some(({ type }) => handles(snapshot, type)))
        .flatMap((outcome) =>
          move(
            `${name} ${outcome.label}`,
            eventsOf(snapshot, child, outcome),
            new Map(childStates).set(ref, outcome.state),
          ),
        );
    });
    const own = ownEvents(snapshot).flatMap(([label, event]) => move(label, [event], childStates));
    return [...outcomes, ...own];
  }

  const first = explained('as it started', '"input" gives its input', () => {
    const step = firstStep(machine, samples.input);
    if (step.snapshot.status === 'error') throw step.snapshot.error;
    return settle(step);
  });
  return { machine, start: play('start', first, [], new Map()), next, variants: samples.variants };
}
