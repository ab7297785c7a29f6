import { activeNodesOf, logicOf, parentOf } from '@xstate-elect/xstate-adapter';
import { type AnyActorRef, type AnyMachineSnapshot, type AnyStateMachine, StateMachine } from 'xstate';
import { counterMachine } from './counters';

/** One actor of a processor, as it is now. */
export interface ActorView {
  /** The ids from its root down to it. */
  readonly path: string;
  readonly id: string;
  readonly depth: number;
  readonly machine: AnyStateMachine;
  /** The ids of its active state nodes. */
  readonly active: readonly string[];
  /** Its innermost active states, or "stopped". */
  readonly state: string;
  /** The context of a hosted counter. */
  readonly context?: { readonly count: number; readonly reported: number };
}

/** A singleton's actor is named after its key, which may be long. */
const LONGEST_NAME = 24;

export const snapshotOf = (actor: AnyActorRef): AnyMachineSnapshot => actor.getSnapshot();

export function machineOf(actor: AnyActorRef): AnyStateMachine | undefined {
  const logic = logicOf(actor);
  return logic instanceof StateMachine ? logic : undefined;
}

function chartAbove(actor: AnyActorRef): AnyActorRef | undefined {
  const parent = parentOf(actor);
  return parent && (machineOf(parent) ? parent : chartAbove(parent));
}

const isRunning = (actor: AnyActorRef | undefined): boolean =>
  !actor || (snapshotOf(actor).status === 'active' && isRunning(parentOf(actor)));

const isCounter = (actor: AnyActorRef): boolean => machineOf(actor) === counterMachine;

/** A host has many seats, shards and routes of one id, and each needs a path of its own. */
function nameAmong(siblings: readonly AnyActorRef[], actor: AnyActorRef): string {
  const shard = actor.id === 'shard' && /^f:(\d+)/.exec(snapshotOf(actor).context.scope.key)?.[1];
  if (shard) return `shard ${shard}`;
  const place = siblings.filter(({ id }) => id === actor.id).indexOf(actor);
  return place > 0 ? `${actor.id} (${place + 1})` : actor.id;
}

/** The statecharts on each host. A supervisor's children are in no snapshot, so they are noted as they are made. */
export class Actors {
  readonly #byHost = new Map<string, AnyActorRef[]>();

  add(host: string, actor: AnyActorRef): void {
    const known = this.#byHost.get(host) ?? [];
    known.push(actor);
    this.#byHost.set(host, known);
  }

  /** Each root, even if it has ended, followed by the statecharts that run under it. Hosted counters come last. */
  treeOf(host: string, roots: readonly (AnyActorRef | undefined)[]): ActorView[] {
    const running = (this.#byHost.get(host) ?? []).filter(isRunning);
    this.#byHost.set(host, running);
    const walk = (actor: AnyActorRef, id: string, above: readonly string[]): ActorView[] => {
      const machine = machineOf(actor) as AnyStateMachine;
      // A stopped actor's snapshot keeps its last states.
      const isStopped = snapshotOf(actor).status === 'stopped';
      const nodes = isStopped ? [] : activeNodesOf(snapshotOf(actor));
      const leaves = nodes.filter(({ type }) => type === 'atomic' || type === 'final');
      const view = {
        path: [...above, id].join('/'),
        id,
        depth: above.length,
        machine,
        active: nodes.map((node) => node.id),
        state: isStopped ? 'stopped' : leaves.map(({ key }) => key).join(', '),
        ...(isCounter(actor) && { context: snapshotOf(actor).context }),
      };
      const children = running.filter((other) => chartAbove(other) === actor);
      return [view, ...children.flatMap((child) => walk(child, nameAmong(children, child), [...above, id]))];
    };
    return [
      ...roots.flatMap((root) => (root ? walk(root, (machineOf(root) as AnyStateMachine).id, []) : [])),
      ...running.filter(isCounter).flatMap((actor) => walk(actor, `counter ${actor.id}`.slice(0, LONGEST_NAME), [])),
    ];
  }
}
