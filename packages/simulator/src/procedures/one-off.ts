import { newParticipant, type Scope, scopeFor } from '@xstate-elect/communicate';
import { electionMachine } from '@xstate-elect/election';
import { heterogeneousPoisonPillMachine, poisonPillMachine } from '@xstate-elect/poison-pill';
import { type Processor, runtimeOf } from '@xstate-elect/processor';
import { getNameMachine } from '@xstate-elect/renaming';
import type { AnyActorLogic } from 'xstate';
import { naiveSifterMachine } from '../baselines/naive-sifter';
import { tournamentMachine } from '../baselines/tournament';
import type { Result } from '../history';
import type { Participant, Procedure } from './procedure';

// No call has a timeout, so that one that never finishes shows as that.
const timeout = Number.POSITIVE_INFINITY;

const asResult = (output: unknown): Result => output as Result;

function scopeOf({ host, cast }: Participant): Scope {
  return scopeFor(newParticipant(runtimeOf(host.processor as Processor)), 'election', cast.key);
}

const sifter = (logic: AnyActorLogic): Procedure => ({
  recurs: false,
  plan: (participant) => ({
    operation: { op: 'sift', key: participant.cast.key },
    logic,
    input: { scope: scopeOf(participant), round: 1 },
    resultOf: (fate) => ({ survived: fate === 'survive' }),
  }),
});

export const ONE_OFF_PROCEDURES = {
  election: {
    recurs: true,
    plan: ({ cast: { key } }) => ({
      operation: { op: 'elect', key },
      logic: electionMachine,
      input: { key, timeout },
      resultOf: asResult,
    }),
  },
  renaming: {
    recurs: true,
    plan: ({ cast: { key, participants, size = participants } }) => ({
      operation: { op: 'getName', key, size },
      logic: getNameMachine,
      input: { pool: key, size, timeout },
      resultOf: asResult,
    }),
  },
  'poison-pill': sifter(poisonPillMachine),
  'heterogeneous-poison-pill': sifter(heterogeneousPoisonPillMachine),
  'naive-sifter': sifter(naiveSifterMachine),
  tournament: {
    recurs: false,
    plan: (participant) => ({
      operation: { op: 'elect', key: participant.cast.key },
      logic: tournamentMachine,
      input: { scope: scopeOf(participant), leaf: participant.index, leaves: participant.cast.participants },
      resultOf: asResult,
    }),
  },
} satisfies Record<string, Procedure>;
