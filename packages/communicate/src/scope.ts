import type { Caller, Timing } from './caller';
import { type ProcessorRef, refIn, refTo } from './directory';
import type { Protocol } from './messages';
import { type Stamp, stamp } from './system';

/** One run of a procedure on one processor. */
export interface Participant extends ProcessorRef {
  /** How many replicas there are. Only the coin of the paper's PoisonPill depends on it. */
  readonly n: number;
  readonly protocol: Protocol;
  /** Names this run. A ticket never runs twice. */
  readonly ticket: string;
}

/** Who is calling and about what. A procedure hands it down to every call that it makes. */
export interface Scope extends Participant, Timing {
  readonly space: string;
  readonly key: string;
  /** Fields that every request of this scope carries. */
  readonly envelope?: object;
}

/** A new participant, with its processor's id and the time at which it began. */
export interface Attached extends Participant {
  readonly id: string;
  readonly isOnDatabase?: boolean;
  readonly at: Stamp;
}

export function newParticipant(caller: Caller): Attached {
  const { id, replicas, protocol, clock } = caller;
  return Object.assign(
    refTo(caller),
    {
      id,
      n: Math.max(1, replicas.ids.length),
      protocol,
      ticket: caller.newId(),
      at: stamp(clock),
    },
    caller.isOnDatabase && { isOnDatabase: true },
  );
}

export function scopeFor(participant: Participant, space: string, key: string, ticket = participant.ticket): Scope {
  const { n, protocol } = participant;
  return Object.assign(refIn(participant), { n, protocol, ticket, space, key });
}

/** A new participant's scope for questions about the cluster itself. */
export const clusterScope = (caller: Caller): Scope => scopeFor(newParticipant(caller), 'cluster', '');
