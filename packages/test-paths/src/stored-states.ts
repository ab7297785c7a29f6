import { exactJson } from '@xstate-elect/cluster-actors/json';
import { ACTOR_LIMITS } from '@xstate-elect/cluster-actors/limits';
import { InvalidInputError, quote } from '@xstate-elect/communicate';
import type { AnyMachineSnapshot, AnyStateMachine } from 'xstate';
import { statesOf, textOf } from './cover';
import { type Embedding, embed, type Samples } from './embedding';
import type { StoredState } from './outcomes';
import { inputOf, machineIn, withStandIns } from './stand-ins';

export type SingletonSamples = Pick<Samples, 'events' | 'outputs'>;

/** It throws where a host would undo the step. Children run on the host, so no copy sees them. */
function storedForm(snapshot: AnyMachineSnapshot): string {
  if (snapshot.status === 'error') throw snapshot.error;
  const { value, context, status, output } = snapshot.machine.getPersistedSnapshot(snapshot) as AnyMachineSnapshot;
  return exactJson('the snapshot', { value, context, status, output }, ACTOR_LIMITS.snapshotLength);
}

function isStorable({ snapshot }: Embedding): boolean {
  try {
    return storedForm(snapshot) !== '';
  } catch {
    return false;
  }
}

function reachableFrom(start: StoredState, steps: ReadonlyMap<StoredState, ReadonlySet<StoredState>>): StoredState[] {
  const found = new Set([start]);
  for (const state of found) for (const next of steps.get(state) ?? []) found.add(next);
  return [...found].slice(1);
}

/** The states of a singleton's machine, with its first one first. */
function explore(machine: AnyStateMachine, samples: Samples): StoredState[] {
  const model = embed(withStandIns(machine), { ...samples, skipsThrows: true });
  const byForm = new Map<string, StoredState>();
  const steps = new Map<StoredState, Set<StoredState>>();
  function storedStateOf({ snapshot }: Embedding): StoredState {
    const form = storedForm(snapshot);
    const known = byForm.get(form);
    if (known) return known;
    let later: StoredState[] | undefined;
    const state: StoredState = {
      snapshot: machine.resolveState(JSON.parse(form)),
      later: () => (later ??= reachableFrom(state, steps)),
    };
    byForm.set(form, state);
    steps.set(state, new Set());
    return state;
  }
  storedStateOf(model.start);
  for (const [from, to] of statesOf({ ...model, next: (reached) => model.next(reached).filter(isStorable) })) {
    const next = steps.get(storedStateOf(from));
    for (const reached of to) next?.add(storedStateOf(reached));
  }
  return [...byForm.values()];
}

/** Explores each singleton once for each input. `given` holds samples by a singleton's id or its name in `setup`. */
export function storedStatesWith(
  given: ReadonlyMap<string, SingletonSamples>,
  variants: number,
): Samples['storedStatesOf'] {
  const explored = new Map<string, StoredState[]>();
  const storedStatesOf: Samples['storedStatesOf'] = (child) => {
    const { input } = inputOf(child) as { input?: unknown };
    const name = JSON.stringify([child.id, String(child.src), textOf(input)]);
    const { events = [], outputs = new Map() } = given.get(child.id) ?? given.get(String(child.src)) ?? {};
    try {
      const samples = { input, events, outputs, variants, storedStatesOf: storedStatesWith(given, variants) };
      if (!explored.has(name)) explored.set(name, explore(machineIn(child) as AnyStateMachine, samples));
    } catch (cause) {
      throw new InvalidInputError(`in the singleton ${quote(child.id)}, ${(cause as Error).message}`, { cause });
    }
    return explored.get(name) as StoredState[];
  };
  return storedStatesOf;
}
