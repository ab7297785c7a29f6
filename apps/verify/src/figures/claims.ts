import type { Scope } from '@xstate-elect/communicate';
import { poisonPillMachine } from '@xstate-elect/poison-pill';
import { flip } from '@xstate-elect/poison-pill/status';
import { naiveSifterMachine, type RunOptions } from '@xstate-elect/simulator';
import type { AnyActorRef, AnyStateMachine } from 'xstate';
import { mostReplicas } from './flags';
import { type Estimate, measure, per } from './measure';

export interface Series {
  readonly label: string;
  /** A formula of the paper's, drawn dashed. */
  readonly isFormula?: boolean;
  at(k: number): Estimate | undefined;
}

export interface Figure {
  /** Its files, and its marker in the page. */
  readonly name: string;
  readonly x: string;
  readonly y: string;
  readonly logY?: boolean;
  readonly ks: readonly number[];
  /** Shown in the table, if the series share it. */
  runs(k: number): number;
  readonly series: readonly Series[];
}

const formula = (label: string, value: (k: number) => number): Series => ({
  label,
  isFormula: true,
  at: (k) => ({ mean: value(k) }),
});

const SIZES = [4, 8, 16, 32, 64, 128, 256];
const SQUARE_SIZES = SIZES.filter((n) => n <= mostReplicas);

// Survivors and calls do not depend on the number of replicas, and a run's cost does, so those figures use three.
const few = (k: number, options: RunOptions): RunOptions => ({ participants: k, replicas: 3, ...options });
const square = (k: number, options: RunOptions): RunOptions => ({ participants: k, replicas: k, ...options });

/** The coin that this sifter would have with k replicas. */
const withCoinOf = (machine: AnyStateMachine, k: number): AnyStateMachine =>
  machine.provide({
    actions: {
      flip: ({ context, self }: { context: { scope: Scope }; self: AnyActorRef }) =>
        flip(self, context.scope, 1 / Math.sqrt(k)),
    },
  });

const siftingRuns = (k: number): number => (k <= 32 ? 100 : k <= 64 ? 60 : 30);
const callRuns = (k: number): number => (k <= 8 ? 100 : k <= 64 ? 30 : 12);
const squareRuns = (k: number): number => (k <= 16 ? 20 : k <= 32 ? 8 : k <= 64 ? 3 : 1);
const renamingRuns = (k: number): number => (k <= 32 ? 20 : 6);

const sifting = (label: string, procedure: RunOptions['procedure'], machine?: AnyStateMachine): Series => ({
  label,
  at: (k) =>
    measure(few(k, { procedure, adversary: 'strong', logic: machine && withCoinOf(machine, k) }), siftingRuns(k))
      .survivors,
});

const calls = (label: string, options: RunOptions, runs = callRuns): Series => ({
  label,
  at: (k) => measure(few(k, options), runs(k)).calls,
});

const messages = (label: string, options: RunOptions, unit: (k: number) => number, most = 256): Series => ({
  label,
  at: (k) => (k > most ? undefined : per(measure(square(k, options), squareRuns(k)).messages, unit(k))),
});

const squared = (k: number): number => k * k;

export const figures: readonly Figure[] = [
  {
    name: 'survivors',
    x: 'participants, k',
    y: 'survivors of one phase',
    logY: true,
    ks: SIZES,
    runs: siftingRuns,
    series: [
      sifting('naive sifter', 'naive-sifter', naiveSifterMachine),
      sifting('PoisonPill', 'poison-pill', poisonPillMachine),
      sifting('Heterogeneous', 'heterogeneous-poison-pill'),
      formula('2√n', (k) => 2 * Math.sqrt(k)),
      formula('1 + ½ ln² k', (k) => 1 + Math.log(k) ** 2 / 2),
    ],
  },
  {
    name: 'calls',
    x: 'participants, k',
    y: 'calls by the slowest participant',
    ks: [1, 2, ...SIZES],
    runs: callRuns,
    series: [
      calls('tournament, strong', { procedure: 'tournament', adversary: 'strong' }),
      calls('paper, strong', { protocol: 'paper', adversary: 'strong' }),
      calls('gate, strong', { protocol: 'fast', adversary: 'strong' }),
      calls('paper, in order', { protocol: 'paper', adversary: 'fifo' }),
      calls('gate, in order', { protocol: 'fast', adversary: 'fifo' }),
    ],
  },
  {
    name: 'renaming-calls',
    x: 'participants and names, n',
    y: 'calls by the slowest participant',
    ks: SIZES,
    runs: renamingRuns,
    series: [
      calls('paper, strong', { procedure: 'renaming', protocol: 'paper', adversary: 'strong' }, renamingRuns),
      calls('gate, strong', { procedure: 'renaming', protocol: 'fast', adversary: 'strong' }, renamingRuns),
      calls('gate, in order', { procedure: 'renaming', protocol: 'fast', adversary: 'fifo' }, renamingRuns),
      formula('2 log₂² n', (k) => 2 * Math.log2(k) ** 2),
    ],
  },
  {
    name: 'bubble',
    x: 'participants and replicas, k = n',
    y: 'messages',
    logY: true,
    ks: SQUARE_SIZES,
    runs: squareRuns,
    series: [
      messages('paper', { protocol: 'paper', adversary: 'bubble' }, () => 1),
      messages('gate', { protocol: 'fast', adversary: 'bubble' }, () => 1),
      formula('lower bound, kn/16', (k) => (k * k) / 16),
    ],
  },
  {
    name: 'messages',
    x: 'participants and replicas, k = n',
    y: 'messages ÷ kn',
    ks: SQUARE_SIZES,
    runs: squareRuns,
    series: [
      messages('paper, strong', { protocol: 'paper', adversary: 'strong' }, squared),
      messages('gate, strong', { protocol: 'fast', adversary: 'strong' }, squared),
      messages('gate, in order', { protocol: 'fast', adversary: 'fifo' }, squared),
    ],
  },
  {
    name: 'renaming-messages',
    x: 'participants, names and replicas, n',
    y: 'messages ÷ n²',
    ks: SQUARE_SIZES,
    runs: squareRuns,
    series: [
      messages('paper, in order', { procedure: 'renaming', protocol: 'paper', adversary: 'fifo' }, squared, 64),
      messages('gate, in order', { procedure: 'renaming', protocol: 'fast', adversary: 'fifo' }, squared),
    ],
  },
];

const CLUSTER_RUNS = 20;

/** The strong adversary with 64 real replicas, and the machines' own coins. */
export function atSixtyFour(): [what: string, value: Estimate][] {
  const of = (options: RunOptions) => measure(square(64, { adversary: 'strong', ...options }), CLUSTER_RUNS);
  return [
    ['survivors of the naive sifter', of({ procedure: 'naive-sifter' }).survivors],
    ['survivors of PoisonPill', of({ procedure: 'poison-pill' }).survivors],
    ['survivors of Heterogeneous PoisonPill', of({ procedure: 'heterogeneous-poison-pill' }).survivors],
    ["calls by the slowest participant, paper's protocol", of({ protocol: 'paper' }).calls],
    ['calls by the slowest participant, gate', of({ protocol: 'fast' }).calls],
  ];
}
