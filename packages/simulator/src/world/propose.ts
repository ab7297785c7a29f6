import { clusterScope, communicateMachine } from '@xstate-elect/communicate';
import { type Processor, runtimeOf } from '@xstate-elect/processor';
import { changeMachine } from '@xstate-elect/replica';
import type { AnyActorLogic } from 'xstate';

export interface ListChange {
  readonly add?: readonly string[];
  readonly remove?: readonly string[];
}

/**
 * Runs the statechart of a change once. `changeReplicas` does that too, but between promises, which a run cannot wait
 * for. `done` gets the error if there is one, and is not called if the processor ends first.
 */
export function propose(
  processor: Processor,
  { add = [], remove = [] }: ListChange,
  done: (error?: Error) => void,
): void {
  const runtime = runtimeOf(processor);
  const scope = clusterScope(runtime);
  function run(logic: AnyActorLogic, id: string, input: object, next: () => void): void {
    const child = runtime.spawn(logic, id, input);
    child.subscribe({
      complete: () => child.getSnapshot().status === 'done' && next(),
      error: (error) => done(error as Error),
    });
    child.start();
  }
  run(communicateMachine, 'ping', { scope, body: { op: 'ping' } }, () => {
    const { replicas, roster: present } = runtime.lists;
    const members = [
      ...(present?.members.filter(({ id }) => !remove.includes(id)) ?? []),
      ...add.filter((id) => !replicas.has(id)).map((id) => ({ id, address: id })),
    ];
    if (members.length === 0) done(new Error('the change would leave no replica'));
    else run(changeMachine, 'change', { scope, replicas, present, members }, done);
  });
}
