import { check, quote } from '@xstate-elect/communicate';
import { activeNodesOf } from '@xstate-elect/xstate-adapter';
import {
  type Actor,
  type AnyEventObject,
  type AnyMachineSnapshot,
  type AnyStateMachine,
  createActor,
  type EventFromLogic,
  type InputFrom,
  type SnapshotFrom,
} from 'xstate';
import { cover } from './cover';
import { type Embedding, embed, type JobEvent } from './embedding';
import { show, withStandIns } from './stand-ins';
import { type SingletonSamples, storedStatesWith } from './stored-states';
import { leavesOf } from './transitions';

export interface TestPathsOptions<Machine extends AnyStateMachine> {
  readonly input?: InputFrom<Machine>;
  /** Samples of the machine's own events. An event without one is sent with no payload. */
  readonly events?: readonly EventFromLogic<Machine>[];
  /** What each actor of your own, or the job of a `whileLeader`, may end with: by its id or its name in `setup`. */
  readonly outputs?: Readonly<Record<string, readonly unknown[]>>;
  /** The `events` and `outputs` for the machine of each singleton: by its id or its name in `setup`. */
  readonly singletons?: Readonly<Record<string, Pick<TestPathsOptions<AnyStateMachine>, 'events' | 'outputs'>>>;
  /** How many values of each field of the context are explored in one state. 16 by default. */
  readonly variants?: number;
}

export interface PathStep<Machine extends AnyStateMachine> {
  /** What happens, such as `leadership expires`. The first step is `start`. */
  readonly description: string;
  readonly events: readonly AnyEventObject[];
  /** Where the model is afterwards. */
  readonly snapshot: SnapshotFrom<Machine>;
  /** The ids of the children that hold a lease afterwards, as a singleton does that is hosted here. */
  readonly leading: readonly string[];
  /** What the machine has sent to the jobs of its `whileLeader` children in this step. */
  readonly jobEvents: readonly JobEvent[];
  /** What it has sent to its singletons in this step, each with the id of the child. */
  readonly singletonEvents: readonly { readonly to: string; readonly event: AnyEventObject }[];
}

export type StateCheck<Machine extends AnyStateMachine> = (
  snapshot: SnapshotFrom<Machine>,
  step: PathStep<Machine> & { readonly actor: Actor<Machine> },
) => unknown;

export interface TestPath<Machine extends AnyStateMachine> {
  readonly description: string;
  readonly steps: readonly PathStep<Machine>[];
  /** Replays the path on a running actor. After each step it awaits the checks of the active states, and of `'*'`. */
  test(checks?: { readonly states?: Readonly<Record<string, StateCheck<Machine>>> }): Promise<void>;
}

export type TestPaths<Machine extends AnyStateMachine> = TestPath<Machine>[] & {
  /** The machine's transitions that no path takes. */
  readonly uncovered: readonly string[];
};

/** A path sends the delayed events itself. */
const STILL_CLOCK = { setTimeout: () => 0, clearTimeout: () => undefined };

const whereIs = ({ status, value }: AnyMachineSnapshot): string =>
  status === 'error' ? 'an unhandled error' : leavesOf(value).join(', ') || status;

const describePath = (path: readonly Embedding[]): string =>
  path
    .map(({ label, snapshot }, index) => {
      const before = path[index - 1]?.snapshot;
      if (!before) return whereIs(snapshot);
      return whereIs(before) === whereIs(snapshot) ? label : `${label} → ${whereIs(snapshot)}`;
    })
    .join('; ');

const stepOf = ({
  label,
  events,
  snapshot,
  childStates,
  jobEvents,
  singletonEvents,
}: Embedding): PathStep<AnyStateMachine> => ({
  description: label,
  events,
  snapshot,
  jobEvents,
  singletonEvents,
  leading: [...childStates].filter(([, { phase }]) => phase === 'leading').map(([{ id }]) => id),
});

function stateNamed(machine: AnyStateMachine, name: string): unknown {
  try {
    return name === '*'
      ? machine.root
      : machine.getStateNodeById(name.startsWith('#') ? name : `#${machine.id}.${name}`);
  } catch {
    return check(false, `the machine has no state ${quote(name)}`);
  }
}

async function replay(
  machine: AnyStateMachine,
  input: unknown,
  path: readonly Embedding[],
  states: Readonly<Record<string, StateCheck<AnyStateMachine>>>,
): Promise<void> {
  const checks = Object.entries(states).map(([name, run]) => ({ name, node: stateNamed(machine, name), run }));
  const actor = createActor(machine, { input, clock: STILL_CLOCK });
  actor.subscribe({ error: () => undefined });
  let done = 0;
  try {
    actor.start();
    for (const reached of path) {
      done++;
      for (const [index, shown] of reached.shown.entries()) {
        const event = reached.events[index];
        show(actor.getSnapshot(), shown);
        if (event && actor.getSnapshot().status === 'active') actor.send(event);
      }
      const snapshot: AnyMachineSnapshot = actor.getSnapshot();
      if (whereIs(snapshot) !== whereIs(reached.snapshot)) {
        throw snapshot.status === 'error' ? snapshot.error : new Error(`the actor is in ${whereIs(snapshot)}`);
      }
      for (const { name, node, run } of checks) {
        const isActive = snapshot.status !== 'error' && activeNodesOf(snapshot).some((active) => active === node);
        if (isActive || name === '*') await run(snapshot, { ...stepOf(reached), actor });
      }
    }
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new Error(`${reason}\n  after: ${describePath(path.slice(0, done))}`, { cause });
  } finally {
    actor.stop();
  }
}

function checkSamples(given: Pick<TestPathsOptions<AnyStateMachine>, 'events' | 'outputs'>): SingletonSamples {
  const { events = [], outputs = {} } = given;
  check(
    Array.isArray(events) && events.every((one) => typeof one?.type === 'string'),
    'events must be a list of events',
  );
  check(Object.values(outputs).every(Array.isArray), 'outputs must hold a list for each actor');
  return { events, outputs: new Map(Object.entries(outputs)) };
}

/**
 * Paths through a machine that invokes `electionMachine`, `getNameMachine`, `leadershipMachine`, `whileLeader(…)` or
 * `singleton(…)`. Together they meet, in every state, all that those actors can do there. No processor is needed.
 */
export function testPaths<Machine extends AnyStateMachine>(
  machine: Machine,
  options: TestPathsOptions<Machine> = {},
): TestPaths<Machine> {
  check(typeof machine?.getStateNodeById === 'function', 'testPaths takes a machine, as createMachine returns');
  const { input, singletons = {}, variants = 16 } = options ?? {};
  const samples = checkSamples(options ?? {});
  check(
    Object.values(singletons).every((one) => typeof one === 'object' && one !== null && !Array.isArray(one)),
    'singletons must hold { events, outputs } for each singleton',
  );
  check(Number.isInteger(variants) && variants > 0, 'variants must be a whole number above 0');
  const model = withStandIns(machine);
  const given = new Map(Object.entries(singletons).map(([name, one]) => [name, checkSamples(one)]));
  const storedStatesOf = storedStatesWith(given, variants);
  const { paths, uncovered } = cover(embed(model, { ...samples, input, variants, storedStatesOf }));
  const described = paths.map(
    (path): TestPath<AnyStateMachine> => ({
      description: describePath(path),
      steps: path.map(stepOf),
      test: ({ states = {} } = {}) => replay(model, input, path, states),
    }),
  );
  return Object.assign(described as unknown as TestPath<Machine>[], { uncovered });
}
