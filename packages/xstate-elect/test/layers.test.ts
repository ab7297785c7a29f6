// Each protocol package runs on a processor that knows only its own registers and those below.
import { cellSpace, collect, communicateMachine, merged, newParticipant, propagate } from '@xstate-elect/communicate';
import { elect, electionSpace } from '@xstate-elect/election';
import { heterogeneousPoisonPillMachine, poisonPillMachine, statusCell } from '@xstate-elect/poison-pill';
import { launch, processorMachineWith, runCall, runtimeOf } from '@xstate-elect/processor';
import { getName, poolSpace } from '@xstate-elect/renaming';
import { memoryNetwork } from '@xstate-elect/transports';
import * as v from 'valibot';
import { expect, onTestFinished, test } from 'vitest';

function clusterOf(spaces) {
  const { transport } = memoryNetwork();
  const replicas = ['a', 'b', 'c'];
  const processors = replicas.map((id) => launch(processorMachineWith(spaces), { id, replicas, transport }));
  onTestFinished(() => {
    for (const processor of processors) processor.stop();
  });
  return processors;
}

const scopeOf = (processor) => ({ ...newParticipant(runtimeOf(processor)), space: 'own', key: 'k' });

test('communicate propagates and collects a register of any kind', async () => {
  const highest = { name: 'highest', schema: v.number(), empty: 0, merge: Math.max };
  const [a, b, c] = clusterOf({ own: cellSpace(highest) });
  const call = (processor, input) => runCall(processor, communicateMachine, 'call', input);
  await call(a, propagate(scopeOf(a), highest, 7));
  await call(b, propagate(scopeOf(b), highest, 3));
  expect(merged(highest, await call(c, collect(scopeOf(c), highest)))).toBe(7);
});

test.each([poisonPillMachine, heterogeneousPoisonPillMachine])('$id sifts with no election', async (machine) => {
  const pills = clusterOf({ own: cellSpace(statusCell) }).map((processor) =>
    runCall(processor, machine, 'pill', { scope: scopeOf(processor), round: 1 }),
  );
  expect(await Promise.all(pills)).toContain('survive');
});

test('election elects with no pools or leases', async () => {
  const results = await Promise.all(clusterOf({ election: electionSpace }).map((one) => elect(one, { key: 'k' })));
  expect(results.map(({ won }) => won).sort()).toEqual([false, false, true]);
});

test('renaming names with no leases', async () => {
  const processors = clusterOf({ pool: poolSpace, name: electionSpace });
  const results = await Promise.all(processors.map((one) => getName(one, { pool: 'p', size: 3 })));
  expect(results.map(({ name }) => name).sort()).toEqual([0, 1, 2]);
});
