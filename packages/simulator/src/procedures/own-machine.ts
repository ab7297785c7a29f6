import { definitionOf } from '@xstate-elect/cluster-actors/singleton';
import { check } from '@xstate-elect/communicate';
import type { AnyActorLogic, AnyActorRef, AnyEventObject } from 'xstate';
import { spread } from '../random';
import type { Participant, Procedure } from './procedure';

export interface OwnMachineOptions {
  /** Your own logic, in place of a procedure. Each participant runs it with the input `{ processor, id }`. */
  readonly machine?: AnyActorLogic;
  /** Further fields of that input. For a `singleton`, the input of the machine inside it. */
  readonly input?: object;
  /** Each participant sends these to its actor, in order and at times that the seed picks, and again after a crash. */
  readonly events?: readonly AnyEventObject[];
}

function sendInTurn({ host, random, cast }: Participant, actor: AnyActorRef, events: readonly AnyEventObject[]): void {
  const { life } = host;
  const sendLater = (place: number): void => {
    const event = events[place];
    if (!event) return;
    const send = (): void => {
      if (host.life !== life || actor.getSnapshot().status !== 'active') return;
      actor.send(event);
      sendLater(place + 1);
    };
    // All are sent within two leases, which is about as long as the faults last.
    host.clock.setTimeout(send, (spread(random, 0.05, 2) * cast.lease) / events.length);
  };
  sendLater(0);
}

export function ownMachine(logic: AnyActorLogic, { input, events = [] }: OwnMachineOptions): Procedure {
  check(typeof logic?.transition === 'function', 'the machine must be actor logic');
  check(input === undefined || typeof input === 'object', 'the input must be an object');
  const areEvents = Array.isArray(events) && events.every((event) => typeof event?.type === 'string');
  check(areEvents, 'the events must be a list of objects, each with a type');
  return {
    recurs: true,
    plan(participant) {
      const { key, lease } = participant.cast;
      return {
        logic,
        input: definitionOf(logic) ? { key, lease, input } : { ...input, id: participant.host.id },
        beforeStart: (actor) => sendInTurn(participant, actor, events),
      };
    },
  };
}
