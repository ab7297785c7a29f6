import { electionMachine } from '@xstate-elect/election';
import { runLoad } from '@xstate-elect/simulator';
import { LOST } from '../schedule';
import { becomeLeader, LEASE, leading } from './leadership-steps';

const load = (options) =>
  function* () {
    yield runLoad(options).broken;
  };

export const outageOnAThinLink = load({ watchers: 600, outage: 4000, bandwidth: 60 });
export const burstOnAThinLink = load({ watchers: 20, burst: 4000, bandwidth: 250 });
export const burstOnSlowHosts = load({ watchers: 20, burst: 2000, stepCost: 1 });

/** Fills p0's window with calls that no replica ever hears of. */
function fillWindow(s, world, timeout) {
  s.route(({ message }) => message.key?.startsWith('lost'), LOST);
  for (let key = 0; key < 256; key++) {
    const call = world.run('p0', electionMachine, { key: `lost-${key}`, timeout });
    call.subscribe({ error: () => {} });
    call.start();
  }
}

/** Had the wait used up its lease, it would have to confirm before it led. */
export const claimThatWaitsItsTurn = leading(1, (s, world) => {
  fillWindow(s, world, 0.7 * LEASE);
  s.route({ kind: 'renew' }, LOST);
  s.demand('in-time', becomeLeader(s, 'p0', 0.75 * LEASE));
});

export const windowFullOfLostCalls = leading(1, (s, world) => {
  fillWindow(s, world, 6 * LEASE);
  s.demand('in-time', becomeLeader(s, 'p0', 5 * LEASE));
});
