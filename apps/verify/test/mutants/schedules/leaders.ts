import { LOST } from '../schedule';
import { leadUnannounced } from './grants';
import { AT_ONCE, becomeLeader, hasLost, LEASE, leading, termOf } from './leadership-steps';

const SLOW = 150;

/** The request that p0 has just sent is its last, and the replies are slow. p1 takes over as soon as it may. */
function lastRequestAnsweredSlowly(s) {
  s.route({ to: 'p0' }, SLOW);
  s.route({ from: 'p0' }, LOST);
  s.wait(SLOW + 10);
  s.world.crash('p0');
  becomeLeader(s, 'p1');
}

export const slowRepliesToAClaim = leading(2, (s) => {
  s.begin('p0');
  lastRequestAnsweredSlowly(s);
});

export const slowRepliesToARenewal = leading(2, (s) => {
  becomeLeader(s, 'p0');
  s.until(() => s.sent({ kind: 'renew' }).some(({ message }) => message.call));
  lastRequestAnsweredSlowly(s);
});

export const slowLeaderAndFastReplicas = leading(2, (s, world) => {
  world.drift('p0', 0.99);
  for (const id of [...world.replicas, 'p1']) world.drift(id, 1.01);
  leadUnannounced(s, 'p0');
  s.wait(LEASE / 2);
  becomeLeader(s, 'p1');
});

export const leaderAsleep = leading(2, (s, world) => {
  becomeLeader(s, 'p0');
  world.sleep('p0');
  becomeLeader(s, 'p1');
});

export const wallClockSetBack = leading(2, (s, world) => {
  becomeLeader(s, 'p0');
  world.jump('p0', -3_600_000);
  world.crash('p0');
  becomeLeader(s, 'p1');
});

export const askedAfterAPause = leading(2, (s, world) => {
  const term = termOf(s, 'p0');
  world.pause('p0');
  becomeLeader(s, 'p1');
  s.demand('knows-at-once', !term.isLeader());
});

export const wakingAfterAnotherTerm = leading(2, (s, world) => {
  becomeLeader(s, 'p0');
  s.wait(AT_ONCE);
  world.pause('p0');
  leadUnannounced(s, 'p1');
  s.wait(2 * LEASE);
  world.resume('p0');
  s.wait(AT_ONCE);
});

export const leaderCutOff = leading(1, (s, world) => {
  const term = termOf(s, 'p0');
  world.partition(['p0']);
  s.until(() => hasLost(s));
  s.demand('gives-grace', term.remaining() > s.simulation.actorOf('p0').getSnapshot().context.grace - 1);
});

export const jobThatNeverSaysItEnded = leading(2, (s, world) => {
  becomeLeader(s, 'p0');
  s.simulation.actorOf('p0').send({ type: 'job.abandoned' });
  world.crash('p0');
  becomeLeader(s, 'p1');
});
