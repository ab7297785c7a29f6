import type { Run } from '../adversaries/adversary';
import { pick, type Random } from '../random';
import type { Letter } from '../world/entries';
import type { Delays } from '../world/network';
import { changeStepOf } from './change-step';

/**
 * Widens the moment between the copy ahead and the seal, in which chance alone seldom lets anything happen. The callers
 * then miss one replica, and that one is the first to be merged. Returns the delays of the letters that it holds up.
 */
export function ambush(
  run: Run,
  random: Random,
  pause: number,
  spring: () => void,
): (letter: Letter) => Delays | undefined {
  const { world, participants } = run;
  const missed = pick(random, world.replicas);
  const heldUp = pick(random, ['accept', 'accept', 'seal']);
  let isSprung = false;
  return (letter) => {
    const { from, to, message } = letter;
    const step = changeStepOf(letter);
    if (step === 'accept' && !isSprung) {
      isSprung = true;
      world.after(0, spring);
    }
    if (!isSprung) return undefined;
    if (step === heldUp) return pause;
    if (step === 'copy' || (step === 'merge' && to !== missed)) return 2 * pause;
    const isCall = message.type === 'request' && message.space !== 'cluster' && !step && participants.includes(from);
    return isCall && to === missed && world.replicas.length > 2 ? [] : undefined;
  };
}
