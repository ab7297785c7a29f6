import {
  type Answer,
  type Call,
  type Caller,
  callerOf,
  type ProcessorRef,
  ReplicaList,
  type Stamp,
  stamp,
} from '@xstate-elect/communicate';
import { type EventObject, fromCallback } from 'xstate';
import type { ClusterRequest } from './membership';

export interface Polled {
  readonly type: 'polled';
  readonly answers: readonly Answer[];
  /** Why the transport cannot reach a peer, where it has said so. */
  readonly reasons?: ReadonlyMap<string, string>;
  /** The list changed meanwhile, so silence means nothing. */
  readonly isCutShort: boolean;
  readonly at: Stamp;
}

export interface Poll {
  readonly among: ReplicaList | readonly string[];
  readonly body: ClusterRequest;
  /** How long to wait for those that are silent. On a slow link it is three round trips. */
  readonly patience: number;
}

/** Asks each of these, and ends when all have answered or the time is up. Returns the way to call it off. */
export function startPoll(caller: Caller, { among, body, patience }: Poll, done: (polled: Polled) => void): () => void {
  const { calls, clock } = caller;
  const list = among instanceof ReplicaList ? among : new ReplicaList(among);
  const answers = new Map<string, Answer>();
  let call: Call | undefined;
  let isOver = false;
  const finish = (more: Partial<Polled>): void => {
    if (isOver) return;
    isOver = true;
    call?.close();
    done({ type: 'polled', answers: [...answers.values()], isCutShort: false, at: stamp(clock), ...more });
  };
  call = calls.open(
    { space: 'cluster', key: '', body },
    (event) => {
      if (event.type === 'aborted') finish({ isCutShort: true });
      else if (event.type === 'answer') {
        if (answers.set(event.from, event).size === list.ids.length) finish({});
      } else if (event.overdue) finish({ reasons: event.reasons });
      else call?.repeat([...answers.keys()]);
    },
    { among: list, timeout: Math.max(patience, 3 * calls.roundTrip), pace: 250 },
  );
  if (list.ids.length === 0) finish({});
  if (isOver) call.close();
  return call.close;
}

/** Sends its parent `polled`. */
export const poll = fromCallback<EventObject, Poll & { scope: ProcessorRef }>(({ input, self, sendBack }) =>
  startPoll(callerOf(input.scope, self), input, sendBack),
);

/** The bodies of the answers that are no refusals, each with its sender's id. */
export const reportsIn = <Report>({ answers }: Pick<Polled, 'answers'>): (Report & { readonly id: string })[] =>
  answers.flatMap(({ from: id, verdict, body }) => (verdict === 'ok' ? { ...(body as Report), id } : []));
