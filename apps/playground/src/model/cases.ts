import type { Entry } from '@xstate-elect/simulator';
import type { Case } from './case';
import type { Frame } from './frame';
import { movingSingleton, spreadingShards } from './hosting-cases';
import type { ProcessorView } from './processors';

const callers = ({ processors }: Frame): ProcessorView[] => processors.filter((one) => one.isParticipant);
const flipped = (frame: Frame, coin: string): ProcessorView[] => callers(frame).filter((one) => one.coin === coin);
const who = (frame: Frame, caption: string): ProcessorView[] => callers(frame).filter((one) => one.caption === caption);
const haveStarted = (frame: Frame): boolean => callers(frame).every(({ state }) => state === 'up');
const isOver = ({ violations }: Frame): boolean => violations !== undefined;
const score = (frame: Frame): string => `${who(frame, 'survived').length} of ${callers(frame).length}`;
const firstCaller = (frame: Frame): string | undefined => callers(frame)[0]?.id;
const firstHigh = (frame: Frame): string | undefined => flipped(frame, 'high')[0]?.id;
const firstLeader = ({ leases }: Frame): string | undefined => leases[0]?.id;
const happened = ({ log, logged }: Frame): Entry[] => log.slice(0, logged);

const SIFTING = {
  protocol: 'fast',
  adversary: 'strong',
  participants: 12,
  replicas: 9,
  size: 0,
  key: 'key',
  seed: 2,
} as const;

const naiveSifter: Case = {
  title: 'Why the naive sifter fails',
  settings: { ...SIFTING, procedure: 'naive-sifter' },
  stopRules: [
    {
      until: haveStarted,
      text: (frame) =>
        `A sifter should thin out a crowd. Everyone flips a coin and announces it, and a low who hears of a high drops out. Here ${flipped(frame, 'high').length} flipped high (H) and ${flipped(frame, 'low').length} low (L). The adversary, which orders the messages, has seen the coins.`,
      focus: firstHigh,
    },
    {
      until: (frame) => flipped(frame, 'low').every(({ tone }) => tone !== 'busy'),
      text: (frame) =>
        `The adversary holds back every announcement of a high, and lets the lows go first. They hear of no high, so ${who(frame, 'survived').length} lows have survived.`,
      focus: firstHigh,
    },
    {
      until: isOver,
      text: (frame) =>
        `Now it lets the highs go, and a high always survives. ${score(frame)} are left: nobody was sifted out.`,
      focus: firstHigh,
    },
  ],
};

const poisonPill: Case = {
  title: 'How the poison pill wins',
  settings: { ...SIFTING, procedure: 'poison-pill' },
  stopRules: [
    {
      until: haveStarted,
      text: () =>
        'The same crowd and the same adversary, with one new rule: before you flip, tell a quorum that you are about to. That is the pill. No coin has been flipped yet, so the adversary must choose blindly who goes first.',
      focus: firstCaller,
    },
    {
      until: (frame) => flipped(frame, 'high').length > 0,
      text: (frame) =>
        `${firstHigh(frame)} has flipped high, and the adversary holds back its announcement as before. That comes too late: to see the coin, it had to let the pill reach a quorum.`,
      focus: firstHigh,
    },
    {
      until: (frame) => who(frame, 'died').length > 0,
      text: (frame) =>
        `${who(frame, 'died')[0]?.id} flipped low, and found the pill of someone who is not known to be low. So it drops out, as will every low from now on.`,
      focus: (frame) => who(frame, 'died')[0]?.id,
    },
    {
      until: isOver,
      text: (frame) =>
        `${score(frame)} are left: the highs, and any lows that went before the first high. An election repeats such sifting until one is left.`,
      focus: firstHigh,
    },
  ],
};

const renewals = ({ flights }: Frame): number[] =>
  flights.flatMap(({ letter: { id, from, message } }) =>
    from === 'p0' && message.type === 'request' && (message.body as { op?: string }).op === 'renew' ? id : [],
  );

const refusals = (frame: Frame): number =>
  frame.flights.filter(
    ({ letter: { to, message } }) => to === 'p0' && message.type === 'reply' && message.verdict !== 'ok',
  ).length;

const pausedLeader: Case = {
  title: 'A paused leader is fenced off',
  settings: {
    ...SIFTING,
    procedure: 'leadership',
    adversary: 'fifo',
    participants: 3,
    replicas: 3,
    key: 'scheduler',
    seed: 1,
  },
  stopRules: [
    {
      until: (frame) => frame.now > 500 && renewals(frame).length > 0,
      text: ({ leases: [first] }) =>
        `${first?.id} leads with token ${first?.token}. It may act only while its lease of ${first?.length} ms lasts, so it has just asked the replicas to renew it.`,
      focus: firstLeader,
    },
    {
      act: (frame) => [
        ...renewals(frame).map((letter) => ({ verb: 'hold' as const, letter })),
        { verb: 'pause', id: 'p0' },
      ],
      until: ({ leases, flights }) => leases.length > 1 && flights.every(({ heldBy }) => heldBy),
      text: ({ leases: [first, second] }) =>
        `${first?.id} froze, as in a long garbage collection, and its renewal got stuck on the way. Its statechart still says “leading”. But its lease ran out, and only then did ${second?.id} take over, with token ${second?.token}.`,
      focus: firstLeader,
    },
    {
      act: (frame) => renewals(frame).map((letter) => ({ verb: 'release', letter })),
      until: (frame) => renewals(frame).length === 0,
      text: (frame) =>
        `The old renewal arrives at last, with token ${frame.leases[0]?.token}, and ${refusals(frame)} of ${frame.settings.replicas} replicas decline it, since they have seen token ${frame.leases[1]?.token}. Your database can fence off a late write in the same way.`,
      focus: firstLeader,
    },
    {
      act: () => [{ verb: 'resume', id: 'p0' }],
      until: (frame) => happened(frame).some(({ type }) => type === 'lost') && who(frame, 'follower').length === 2,
      text: ({ leases: [first, second] }) =>
        `${first?.id} wakes, reads its clock and stops its job. It now follows ${second?.id}. On the timeline, the two leases never overlap.`,
      focus: firstLeader,
    },
  ],
};

export const CASES = {
  'naive-sifter': naiveSifter,
  'poison-pill': poisonPill,
  'paused-leader': pausedLeader,
  'moving-singleton': movingSingleton,
  'spreading-shards': spreadingShards,
};

export type CaseName = keyof typeof CASES;

export const caseNames = Object.keys(CASES) as CaseName[];
