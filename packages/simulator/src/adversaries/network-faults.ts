import { pick, type Random, spread } from '../random';
import type { Letter } from '../world/entries';
import type { Delays } from '../world/network';

const MOST_LOSS = 0.3;
const MOST_DUPLICATES = 0.5;

export interface FaultTiming {
  readonly latency: number;
  /** How long the faults last. */
  readonly duration: number;
  readonly participants: readonly string[];
}

/**
 * Draws each letter's delays. A run gets only some kinds of fault, each at its own rate, since all at once they would
 * hide one another. Delays are uneven on purpose: even ones almost never let one caller get far ahead.
 */
export function networkFaults(
  random: Random,
  { latency, duration, participants }: FaultTiming,
): (letter: Letter) => Delays {
  const sometimes = (share: number, most: number): number => (random() < share ? most * random() : 0);
  const loss = sometimes(0.4, MOST_LOSS);
  const duplicates = sometimes(0.4, MOST_DUPLICATES);
  const stale = sometimes(0.5, 0.3);
  const slowLinks = sometimes(0.5, 0.45);
  const burst = sometimes(0.2, 8 * latency);
  const stalls = sometimes(0.4, 0.25);
  const unevenness = pick(random, [2, 10, 100]);
  const phase = random() < 0.5 ? duration : spread(random, 2 * latency, duration);
  const hasFastCaller = random() < 0.3;
  const slowness = new Map<string, number>();
  const stalledUntil = new Map<string, number>();
  let fastCaller: string | undefined;
  let phaseEnds = 0;

  function slownessOf(from: string, to: string): number {
    const link = `${from} ${to}`;
    const factor = slowness.get(link) ?? (random() < slowLinks ? spread(random, 5, duration / latency) : 1);
    slowness.set(link, factor);
    return factor;
  }

  function delayOf({ from, to, sentAt }: Letter, staleness: number): number {
    if (random() < staleness) return spread(random, 3 * latency, duration);
    const usual = spread(random, latency / unevenness, 2 * latency) * (slowLinks ? slownessOf(from, to) : 1);
    if (from === fastCaller || to === fastCaller) return usual / 30;
    const delay = usual + Math.max(0, (stalledUntil.get(from) ?? 0) - sentAt);
    return burst ? Math.ceil((sentAt + delay) / burst) * burst - sentAt : delay;
  }

  return (letter) => {
    const { from, sentAt, message } = letter;
    if (sentAt >= phaseEnds) {
      phaseEnds = sentAt + phase;
      slowness.clear();
      if (hasFastCaller) fastCaller = pick(random, participants);
    }
    // A caller stalls in the middle of a broadcast, so that its write reaches only some replicas for a long time.
    if (stalls && message.type === 'request' && random() < stalls / 3) {
      stalledUntil.set(from, sentAt + spread(random, 2 * latency, 40 * latency));
    }
    if (loss && random() < loss) return [];
    const delay = delayOf(letter, stale);
    return duplicates && random() < duplicates ? [delay, delayOf(letter, 0.3)] : delay;
  };
}
