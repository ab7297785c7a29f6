import { pick, type Random, spread } from '../random';
import type { Letter } from '../world/entries';
import type { Fate } from '../world/network';

const MOST_LOSS = 0.3;
const MOST_DUPLICATES = 0.5;

export interface Climate {
  /** A usual delay. */
  readonly pace: number;
  /** How long the faults last. */
  readonly span: number;
  readonly participants: readonly string[];
}

/**
 * What becomes of each letter. A run gets only some of the ills, each at a rate of its own: all at once, they would
 * hide one another, and even delays almost never give one side a long enough lead.
 */
export function weather(random: Random, { pace, span, participants }: Climate): (letter: Letter) => Fate {
  const sometimes = (share: number, most: number): number => (random() < share ? most * random() : 0);
  const loss = sometimes(0.4, MOST_LOSS);
  const duplicates = sometimes(0.4, MOST_DUPLICATES);
  const stale = sometimes(0.5, 0.3);
  const starved = sometimes(0.5, 0.45);
  const burst = sometimes(0.2, 8 * pace);
  const dawdling = sometimes(0.4, 0.25);
  const unevenness = pick(random, [2, 10, 100]);
  const season = random() < 0.5 ? span : spread(random, 2 * pace, span);
  const hasSprinter = random() < 0.3;
  const slowness = new Map<string, number>();
  const stalledUntil = new Map<string, number>();
  let sprinter: string | undefined;
  let seasonEnds = 0;

  function slownessOf(from: string, to: string): number {
    const link = `${from} ${to}`;
    const factor = slowness.get(link) ?? (random() < starved ? spread(random, 5, span / pace) : 1);
    slowness.set(link, factor);
    return factor;
  }

  function delayOf({ from, to, sentAt }: Letter, staleness: number): number {
    if (random() < staleness) return spread(random, 3 * pace, span);
    const usual = spread(random, pace / unevenness, 2 * pace) * (starved ? slownessOf(from, to) : 1);
    if (from === sprinter || to === sprinter) return usual / 30;
    const delay = usual + Math.max(0, (stalledUntil.get(from) ?? 0) - sentAt);
    return burst ? Math.ceil((sentAt + delay) / burst) * burst - sentAt : delay;
  }

  return (letter) => {
    const { from, sentAt, message } = letter;
    if (sentAt >= seasonEnds) {
      seasonEnds = sentAt + season;
      slowness.clear();
      if (hasSprinter) sprinter = pick(random, participants);
    }
    // A caller stalls in the middle of a broadcast, so that its write reaches only some replicas for a long time.
    if (dawdling && message.type === 'request' && random() < dawdling / 3) {
      stalledUntil.set(from, sentAt + spread(random, 2 * pace, 40 * pace));
    }
    if (loss && random() < loss) return [];
    const delay = delayOf(letter, stale);
    return duplicates && random() < duplicates ? [delay, delayOf(letter, 0.3)] : delay;
  };
}
