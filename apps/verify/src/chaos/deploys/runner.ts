// The first process of the run's namespaces: the name server, the platform and the verdict.
import { stream } from '@xstate-elect/simulator/random';
import { enterIsolation } from '../isolation';
import { buildHub } from '../network';
import { now } from '../plan';
import type { Settings } from './app';
import { serveNames } from './dns';
import { splitDuringChange } from './partitions';
import { Platform } from './platform';
import { killVoter, rolling, scaling, underGuest } from './rollouts';

const { scenario, count, seed, folder } = enterIsolation<Settings>();
const platform = new Platform(folder);
const began = now();
const say = (text: string): void => console.log(`${((now() - began) / 1000).toFixed(1).padStart(7)} s  ${text}`);

buildHub();
await serveNames(() => [...platform.copies].map(({ ip }) => ip));
try {
  if (scenario === 'partitions') {
    const random = stream(seed, 'partitions');
    for (let round = 0; round < count; round++) say(await splitDuringChange(platform, random, round));
  } else await underGuest(platform, { rolling: rolling(count), scaling, kill: [killVoter] }[scenario], say);
  say('no violation');
  process.exit(0);
} catch (error) {
  say(`violation at ${now().toFixed()} in the log: ${(error as Error).message}`);
  for (const { host, said } of platform.copies) console.log(host, JSON.stringify(said));
  process.exit(1);
}
