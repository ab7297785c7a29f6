// The copies are replaced, scaled and killed, while a guest relies on them.
import { VOTERS } from './app';
import type { Platform, Pod } from './platform';
import { areReady, expectWonBy, settle } from './service';

type Step = (platform: Platform, pods: readonly Pod[]) => Promise<readonly Pod[]>;

async function startReady(platform: Platform, count: number): Promise<Pod[]> {
  const fresh = await platform.start(count);
  platform.preload(VOTERS);
  await platform.until('the new copies are ready', () => areReady(fresh));
  return fresh;
}

/** Starts `surge` new copies, stops as many old ones once those are ready, and so on. */
const deploy =
  (surge: number, waitsForExit: boolean): Step =>
  async (platform, pods) => {
    const fresh: Pod[] = [];
    for (const left = [...pods]; left.length > 0; ) {
      const old = left.splice(0, surge);
      fresh.push(...(await startReady(platform, old.length)));
      platform.stop(old);
      if (waitsForExit) await platform.until('the old copies have stopped', () => old.every((pod) => pod.hasEnded));
    }
    return fresh;
  };

const DEPLOYS = [deploy(1, true), deploy(1, false), deploy(VOTERS, false)];

export const rolling = (count: number): Step[] =>
  Array.from({ length: count }, (_, index) => DEPLOYS[index % DEPLOYS.length] as Step);

/** The voters are the first to be stopped, all at once. */
const scaleTo =
  (size: number): Step =>
  async (platform, pods) => {
    if (size > pods.length) return [...pods, ...(await startReady(platform, size - pods.length))];
    const { voters, spares } = await settle(platform, pods);
    const all = [...voters, ...spares];
    platform.stop(all.slice(0, -size));
    return all.slice(-size);
  };

export const scaling: Step[] = [scaleTo(7), scaleTo(2), scaleTo(3)];

/** The victim is the steward, which would have replaced any other. */
export const killVoter: Step = async (platform, pods) => {
  const { voters } = await settle(platform, pods);
  platform.kill(voters.slice(0, 1));
  return [...voters.slice(1), ...(await startReady(platform, 1))];
};

/** After each step the cluster must be whole, the guest must get on, and the copies must know its first election. */
export async function underGuest(platform: Platform, steps: readonly Step[], say: (text: string) => void) {
  let pods: readonly Pod[] = await platform.start(VOTERS);
  await settle(platform, pods);
  const { said: guest } = platform.startGuest();
  async function progress(...counts: ('terms' | 'elections' | 'events' | 'renewals')[]): Promise<void> {
    const before = { ...guest };
    // The first to end may have begun earlier.
    await platform.until(`the guest has more ${counts}`, () =>
      counts.every((count) => (guest[count] ?? 0) > (before[count] ?? 0) + 1),
    );
  }
  await progress('terms', 'elections', 'events', 'renewals');
  for (const [index, step] of steps.entries()) {
    pods = await step(platform, pods);
    const { voters } = await settle(platform, pods);
    await progress('terms', 'elections', 'events');
    await expectWonBy(platform, pods, 'once-1', guest.id);
    const list = voters.map(({ host }) => host).join(' ');
    say(`step ${index + 1}: ${pods.length} copies, and epoch ${voters[0]?.said.epoch} is ${list}`);
  }
  await progress('renewals');
  say(`one lease renewed ${guest.renewals} times, ${guest.terms} rising tokens, ${guest.elections} elections, \
${guest.events} events acknowledged and counted`);
}
