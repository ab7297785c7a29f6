import { assign, fromPromise, setup } from 'xstate';
import { whenStored } from 'xstate-elect';

const { PAYMENTS = 'http://127.0.0.1:8000', EXPIRY = '60000' } = process.env;

const charge = fromPromise<string, { id: string; cents: number }>(async ({ self, input, signal }) => {
  // Without this, a crash could leave a charge for an order that is still open.
  await whenStored(self);
  console.log(`charging ${input.id}`);
  // If this host dies now, the next one charges again, and the provider knows the key.
  const response = await fetch(PAYMENTS, {
    method: 'POST',
    headers: { 'idempotency-key': encodeURIComponent(input.id) },
    body: String(input.cents),
    signal,
  });
  if (!response.ok) throw new Error(await response.text());
  return response.text();
});

export const order = setup({
  types: {
    input: {} as { id: string },
    context: {} as { id: string; cents: number; receipt: string | null },
    events: {} as { type: 'add'; cents: number } | { type: 'pay' },
  },
  actors: { charge },
}).createMachine({
  context: ({ input }) => ({ id: input.id, cents: 0, receipt: null }),
  initial: 'open',
  states: {
    open: {
      after: { [Number(EXPIRY)]: 'expired' },
      on: {
        add: { actions: assign({ cents: ({ context, event }) => context.cents + event.cents }) },
        pay: { guard: ({ context }) => context.cents > 0, target: 'charging' },
      },
    },
    charging: {
      invoke: {
        src: 'charge',
        input: ({ context }) => ({ id: context.id, cents: context.cents }),
        onDone: { target: 'paid', actions: assign({ receipt: ({ event }) => event.output }) },
        onError: 'failed',
      },
    },
    // The charge may have gone through, so the sum stays as it is.
    failed: { on: { pay: 'charging' } },
    paid: { type: 'final' },
    expired: { type: 'final' },
  },
});
