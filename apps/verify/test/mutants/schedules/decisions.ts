import { changeSchedule, step, WHILE } from '../change-schedule';
import { HELD, LOST } from '../schedule';
import { wipe } from './leadership-steps';

/** Nobody hears what a proposer has decided. Each proposer's ballots are above those of the one before. */
const unannounced = (play) =>
  changeSchedule((s, world) => {
    s.route(step('seal'), HELD);
    const propose = (number) => {
      s.propose(`n${number}`, '', `o${number}`);
      s.wait(WHILE);
    };
    play(propose, s, world);
  });

const avoiding = (s, from, to, steps = 'promise accept') => s.route(step(steps, { from, to }), LOST);

export const overtakenProposer = unannounced((propose, s) => {
  const letGo = s.route(step('accept', { from: 'o1' }), HELD);
  propose(1);
  propose(2);
  letGo();
  s.wait(WHILE);
});

/** One list is accepted at r0 alone, and a later one at the others. A third proposer hears of both. */
export const twoAcceptedLists = unannounced((propose, s, world) => {
  avoiding(s, 'o1', 'r1 r2', 'accept');
  // A copy ahead would spread what r0 has accepted, or replace it.
  s.route(step('copy', { to: 'r0' }), LOST);
  propose(1);
  s.route(step('copy', { from: 'r0' }), LOST);
  world.crash('o1');
  avoiding(s, 'o2', 'r0');
  propose(2);
  avoiding(s, 'o3', 'r2');
  propose(3);
});

export const wipeAfterADecision = unannounced((propose, s) => {
  avoiding(s, 'o1', 'r2', 'accept');
  propose(1);
  wipe(s, 'r1');
  avoiding(s, 'o2', 'r0');
  propose(2);
});

export const twoChanges = changeSchedule((s) => {
  s.change('n0', 'r0 r1 r2');
  s.change('n1');
  s.expectList('n0 n1');
});

const refusal = (begin, setting) =>
  changeSchedule((s, world) => {
    const outcome = begin(s, world);
    s.until(() => outcome.isOver, 10_000);
    s.demand('refuses', outcome.error && !world.roster);
  }, setting);

export const removalWithOneDown = refusal((s, world) => {
  world.crash('r2');
  return s.propose('', 'r0');
});

export const newcomerThatIsDown = refusal((s, world) => {
  world.join('n0');
  world.crash('n0');
  return s.propose('n0');
});

export const changeBesideAnOldReplica = refusal((s) => s.propose('n0'), {
  cluster: { outdated: ['r0'] },
  excuses: ['no-errors'],
  calm: false,
});
