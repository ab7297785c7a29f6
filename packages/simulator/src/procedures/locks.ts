import { pick, spread } from '../random';
import { drawTiming, planLeadership, type Timing } from './leadership';
import type { Participant, PlannedCall, Procedure } from './procedure';

/** How the participants use one key. */
export interface KeyUse {
  /** The share of them that take it with one `withLock` after another. The others `lead`. */
  readonly sections: number;
  /** The share of those sections that have `atLeast`. */
  readonly rests: number;
}

function planSections(participant: Participant, timing: Timing, use: KeyUse, turn = 1): PlannedCall {
  const { random, cast, caller } = participant;
  const section = {
    takes: spread(random, cast.lease / 20, 1.5 * cast.lease),
    atLeast: random() < use.rests ? cast.lease * pick(random, [0.5, 1.5, 2]) : 0,
  };
  return {
    ...planLeadership({ ...participant, caller: `${caller}#${turn}` }, timing, section),
    next: () => ({
      pause: cast.lease * pick(random, [0, random(), 2 * random()]),
      call: planSections(participant, timing, use, turn + 1),
    }),
  };
}

/**
 * Every participant uses the run's key, and some use each further key. A participant's leases are of one length, so
 * they are renewed together. A key that has only sections is idle between them, and may be forgotten.
 */
export const locks = (uses: readonly KeyUse[], outdated: readonly string[]): Procedure => ({
  recurs: true,
  plan(participant) {
    const { cast, caller, random, host, index } = participant;
    const timing = drawTiming(participant);
    const mayRest = ![host.id, ...cast.replicas].some((id) => outdated.includes(id));
    const [first, ...others] = uses.flatMap((use, place) => {
      if (place > 0 && index > 0 && random() < 0.6) return [];
      const suffix = place > 0 ? `/${place}` : '';
      const user = { ...participant, caller: caller + suffix, cast: { ...cast, key: cast.key + suffix } };
      return !cast.size && random() < use.sections
        ? planSections(user, timing, mayRest ? use : { ...use, rests: 0 })
        : planLeadership(user, timing);
    });
    return { ...(first as PlannedCall), others };
  },
});
