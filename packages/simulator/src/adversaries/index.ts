import type { Adversary } from './adversary';
import { bubble } from './bubble';
import { random } from './random';
import { strong } from './strong';

/** Everyone starts at once, and every letter takes 1 ms. */
const fifo: Adversary = { play: () => ({}) };

export const adversaries = { fifo, random, strong, bubble } as const;

export type AdversaryName = keyof typeof adversaries;
