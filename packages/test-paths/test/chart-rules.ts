// What each statechart must do, written from the paper and the guarantees and not read from the chart.
// `holds` is asked after every step of every path. With the guard `breaks` negated, some path must break the rule.

const isDone = (event, id) => event?.type === `xstate.done.actor.${id}`;
const isLate = (event) => (event.at ?? event.output?.at)?.mono >= 1000;
const lastOf = (events, type) => events.findLast((event) => event.type === type);

/** What the child last ended with. Undefined if it has not ended, or if it last ended with an error. */
const resultOf = (events, id) => events.findLast(({ actorId }) => actorId === id)?.output;
const viewOf = (events, id) => resultOf(events, id)?.views[0];

/** A rule about the output alone. */
const ending = (holds) => (step) => step.after.status !== 'done' || holds(step.after.output, step.events, step.input);
const enters = ({ before, after }, state) => after.matches(state) && !before.matches(state);

const pill = {
  rule: 'flips only after its commit, and dies just if it is low and has seen someone who is not',
  breaks: 'isLowWithRival',
  holds: ending((fate, events) => {
    const { seen, low } = viewOf(events, 'collect');
    const dies = lastOf(events, 'flipped').priority === 'low' && seen.some((one) => !low.includes(one));
    return isDone(events[0], 'commit') && fate === (dies ? 'die' : 'survive');
  }),
};

const endsAtAVacancy = ({ after, cause }) =>
  after.status !== 'done' || isDone(cause, 'peek') || (cause.type === 'released' && cause.rank === 0);

export const rules = {
  communicateMachine: {
    rule: 'ends only once two of three replicas have said ok',
    breaks: 'completesQuorum',
    holds: ending(
      (_, events) => new Set(events.filter(({ verdict }) => verdict === 'ok').map(({ from }) => from)).size >= 2,
    ),
  },
  poisonPillMachine: pill,
  heterogeneousPoisonPillMachine: pill,
  doorwayMachine: {
    rule: 'always closes the door, and loses just if it found it closed',
    breaks: 'wasClosed',
    holds: ending((outcome, events) => {
      const wasClosed = resultOf(events, 'look').views.includes(true);
      return isDone(events.at(-1), 'close') && outcome === (wasClosed ? 'lose' : 'proceed');
    }),
  },
  gateMachine: {
    rule: 'wins just if it alone was first, and enters the rounds just if no hopeful is left',
    breaks: 'isOnlyFirst',
    holds: ending(({ outcome }, events) => {
      if (viewOf(events, 'claim').firsts.join() === 'me') return outcome === 'win';
      return outcome === (viewOf(events, 'collect')?.hopefuls.length === 0 ? 'proceed' : 'lose');
    }),
  },
  preRoundMachine: {
    rule: 'loses if it is behind, and wins if it is two rounds ahead',
    breaks: 'isTwoAhead',
    holds: ending(({ outcome }, events, { round }) => {
      const [[, rival]] = events.at(-1).output.views[0];
      return outcome === (rival > round ? 'lose' : rival <= round - 2 ? 'win' : 'proceed');
    }),
  },
  leaderElectMachine: {
    rule: 'ends with the first procedure that decides, and wins just if that one did',
    breaks: 'hasDied',
    holds({ after, cause }) {
      const outcome = cause.output?.outcome ?? cause.output;
      return after.output?.won === { win: true, lose: false, die: false }[outcome];
    },
  },
  electionMachine: {
    rule: 'wins just if LeaderElect did',
    breaks: 'hasWon',
    holds: ending(({ won }, events) => won === (resultOf(events, 'leaderElect')?.won ?? false)),
  },
  getNameMachine: {
    rule: 'returns only the name whose election it won, once that is marked',
    breaks: 'ownsName',
    holds: ending(
      ({ name }, events) =>
        resultOf(events, 'leaderElect')?.won && name === lastOf(events, 'drawn').name && isDone(events.at(-1), 'mark'),
    ),
  },
  tenureMachine: {
    rule: 'lapses just if it is late, or a renewal fails',
    breaks: 'cameInTime',
    holds: ({ after, cause }) => (after.status === 'done') === (isLate(cause) || 'error' in cause),
  },
  followMachine: {
    rule: 'ends only for a candidate, on a vacancy or on its turn after a release',
    breaks: 'isMyTurn',
    holds: (step) => endsAtAVacancy(step) && (step.input.lease !== null || step.after.status === 'active'),
  },
  searchMachine: {
    rule: 'ends only on a vacancy or on its turn after a release',
    breaks: 'isMyTurn',
    holds: endsAtAVacancy,
  },
  leadershipMachine: {
    rule: 'leads only on an outright win, or on a win that was confirmed in time',
    breaks: 'cameInTime',
    holds(step) {
      if (!enters(step, { inOffice: { holding: 'leading' } })) return true;
      const { actorId, output } = step.events.findLast(
        (event) => isDone(event, 'claim') || isDone(event, 'leaderElect'),
      );
      const isAlone = output.views?.every(({ firsts, term }) => firsts[0] === 'me.1' && term === output.views[0].term);
      const { won = isAlone, outright = isAlone } = output;
      return won && !isLate(step.cause) && (isDone(step.cause, 'confirm') || (outright && isDone(step.cause, actorId)));
    },
  },
  replicaMachine: {
    rule: 'votes only with state that it has loaded or saved, and never after its storage has failed',
    breaks: 'hasState',
    holds(step) {
      if (lastOf(step.events, 'storageFailed')) return step.after.matches('halted');
      return (
        !enters(step, 'voting') || step.cause.hasState || step.cause.type === 'saved' || step.cause.role === 'voter'
      );
    },
  },
  processorMachine: {
    rule: 'is ready, halted or failed only on that report',
    breaks: 'isReady',
    holds: (step) =>
      ['ready', 'halted', 'failed'].every((state) => !enters(step, state) || step.cause.event?.type === state),
  },
};
