// Relies on the cluster without a break, with the default lease, and reports whatever lets it down.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { TimedTerm } from '@xstate-elect/leadership';
import { createActor } from 'xstate';
import { ask, elect, lead, singleton } from '../../../../../packages/xstate-elect/src/index';
import { counter } from './app';
import { obey, report } from './program';

const timeout = 30_000;

function expect(holds: boolean, violation: string): void {
  if (!holds) report({ violation });
}

/** An error ends the process, which the runner counts as a violation. */
async function repeat(what: 'terms' | 'elections' | 'events', step: (count: number) => Promise<void>): Promise<never> {
  for (let count = 1; ; count++) {
    await step(count);
    report({ [what]: count });
    await sleep(25);
  }
}

obey(undefined, (processor) => {
  let renewals = 0;
  void lead(processor, { key: 'held' }, async (term) => {
    (term as TimedTerm).onRenew(() => report({ renewals: ++renewals }));
    await once(term.signal, 'abort');
    report({ violation: `the lease was lost: ${term.signal.reason}` });
  });

  let last = 0;
  void repeat('terms', async () => {
    const token = await lead(processor, { key: 'turns' }, (term) => term.token);
    expect(token > last, `the token ${token} came after ${last}`);
    last = token;
  });

  void repeat('elections', async (count) => {
    const { won, winner } = await elect(processor, { key: `once-${count}`, timeout });
    expect(won, `the election once-${count} was lost with no rival`);
    for (const key of ['once-1', `once-${Math.ceil(Math.random() * count)}`]) {
      const again = await elect(processor, { key, timeout });
      // A loser may not learn who has won.
      expect(
        !again.won && (again.winner ?? winner) === winner,
        `the election ${key} later gave ${JSON.stringify(again)}`,
      );
    }
  });

  const actor = createActor(singleton(counter), { input: { processor, key: 'counter', host: false } }).start();
  void repeat('events', async (count) => {
    const { context } = await ask(actor, { type: 'add' }, { timeout });
    expect(context.count === count, `the singleton has counted ${context.count} of ${count} acknowledged events`);
  });
});
