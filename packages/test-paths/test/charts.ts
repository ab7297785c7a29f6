import { Declined, NoQuorumError, ProcessorStoppedError, RefusedError, ReplicaList } from '@xstate-elect/communicate';
import { contextOf, Prepared } from '@xstate-elect/leadership/context';

// What surrounds each statechart. Under `children`, by id: what one may end with (`done`), throw (`error`) or send
// (`sends`), which is offered only while it runs. `events` come from outside. Any other event is sent with no payload.

const at = (ms) => ({ mono: ms, wall: ms });
const attached = { processor: 'me', id: 'me', n: 3, protocol: 'fast', ticket: 'me', at: at(0) };
const scope = { processor: 'me', n: 3, protocol: 'fast', ticket: 'me', space: 'election', key: 'k' };
const quorum = (...views) => ({ views, sentAt: at(0), at: at(1) });
const acked = { done: [quorum(null, null)] };
const silence = new NoQuorumError(['b', 'c']);
const refusal = new RefusedError('refused');
const tombstone = new Declined([{ winner: 'rival' }]);
const decision = (outcome) => ({ outcome, at: at(1) });
const decisions = { done: ['win', 'lose', 'proceed'].map(decision) };
const victory = (outright) => ({ won: true, outright, at: at(1) });
const verdicts = { done: [victory(true), victory(false), { won: false }], error: [tombstone, silence, refusal] };
const stopped = new ProcessorStoppedError('me');

const attachment = {
  sends: [
    { type: 'processor.attached', ...attached },
    { type: 'processor.missing', error: new Error('missing') },
    { type: 'processor.stopping', error: stopped },
    { type: 'processor.stopped', error: stopped },
  ],
};

const pill = {
  inputs: [{ scope, round: 1 }],
  events: ['low', 'high'].map((priority) => ({ type: 'flipped', priority })),
  children: {
    commit: acked,
    count: { done: [quorum({ seen: ['me', 'rival'], low: [], listed: [] })] },
    announce: acked,
    collect: { done: [['me'], ['me', 'rival']].map((low) => quorum({ seen: ['me', 'rival'], low, listed: [] })) },
  },
};

const rivals = { done: [1, 2, 3, 4].map((round) => quorum([['rival', round]])) };
const gate = (firsts, hopefuls) => quorum({ firsts, hopefuls });
const replicas = new ReplicaList(['a', 'b', 'c']);
const answer = (from, verdict, body = null) => ({ type: 'answer', replicas, epoch: 0, from, verdict, body, at: at(1) });

const standing = (incarnation, more = {}) => ({ incarnation, founding: null, reserved: [], bootstrap: true, ...more });
const voter = (founders) => standing('voter', { founding: { cluster: 'old', founders } });
const page = (more) => quorum({ entries: [['election:k', {}]], more, lives: [1, 0, 0], reserved: [1, 0, 0] });

const holder = { id: 'rival' };
const view = (token, named = null) => ({ term: 1, token, remaining: token * 100, holder: named, crowd: 1 });
const released = (key) => [0, 1].map((rank) => ({ type: 'released', key, term: 1, rank, at: at(1) }));
const vacancy = { done: [{ key: '0:k', term: 2, released: 0, setbacks: 0, at: at(0) }], error: [refusal] };
const sightings = [{ id: 'rival', token: 1 }, null].map((leader) => ({ type: 'sighted', leader, isResting: false }));
const inTimeOrLate = { done: [quorum(null, null), { views: [], at: at(9000) }], error: [silence] };
const opened = (term, first = 'me.1') => ({ firsts: [first], hopefuls: null, term });
const claims = {
  done: [
    quorum(opened(2), opened(2)),
    { ...quorum(opened(2), opened(2)), at: at(600) },
    quorum(opened(2), opened(3)),
    quorum(opened(2), opened(2, 'rival')),
  ],
  error: [new Declined([null]), refusal],
};
const overdue = { sends: [{ type: 'overdue' }] };
const report = (type, more = {}) => ({ type: 'report', event: { type, reason: 'why', cluster: 'c', ...more } });

/** A replica's disk and registers, which do nothing whatever they are told. */
const commands =
  'load absorb discardCopy save merge resume erase vote upgrade releasePledge refuseBootstrap report fail'.split(' ');
const effects = Object.fromEntries(commands.map((name) => [name, () => {}]));

const handover = (inherited) =>
  new Prepared({ ...contextOf({ processor: 'me', key: 'k' }), attached, led: 1, inherited, outcome: { output: null } });

const follower = {
  inputs: [
    ...[1000, null].map((lease) => ({ scope, lease, setbacks: 0, over: 0, at: at(0) })),
    ...[0, 3].map((setbacks) => ({ scope, size: 2, lease: 1000, setbacks, at: at(0) })),
  ],
  events: [{ type: 'drawn', name: 1 }],
  children: {
    news: {
      sends: [
        ...released('0:k'),
        { type: 'led', key: 'k', term: 1, lease: 1000, holder, rank: 0, at: at(1) },
        { type: 'listChanged', at: at(1) },
      ],
    },
    scan: {
      done: [[0], [0, 1]].map((contended) => quorum({ contended, remaining: 100, crowd: 1 })),
      error: [refusal, silence],
    },
    peek: { done: [quorum(view(0))], error: [new Declined([view(1, holder)]), refusal, silence] },
    patience: { sends: [{ type: 'unanswered', at: at(2) }] },
    wait: { sends: [{ type: 'waited', at: at(2) }] },
  },
};

export const charts = {
  communicateMachine: {
    inputs: [{ scope, body: {} }],
    variants: 32,
    events: [
      ...['a', 'b'].flatMap((from) => ['ok', 'declined', 'final', 'refused'].map((verdict) => answer(from, verdict))),
      ...[false, true].map((late) => ({ type: 'silence', replicas, pauses: 1, overdue: late })),
      { type: 'aborted', error: stopped },
    ],
  },
  poisonPillMachine: pill,
  heterogeneousPoisonPillMachine: pill,
  doorwayMachine: {
    inputs: [{ scope }],
    children: { look: { done: [quorum(false, false), quorum(false, true)] }, close: acked },
  },
  gateMachine: {
    inputs: [{ scope }],
    children: {
      claim: { done: [gate(['me'], null), gate(['me', 'rival'], null), gate(['rival'], ['rival'])] },
      concede: acked,
      narrow: acked,
      collect: { done: [gate(['rival'], []), gate(['rival'], ['rival'])] },
    },
  },
  preRoundMachine: {
    inputs: [scope, { ...scope, protocol: 'paper' }].map((one) => ({ scope: one, round: 3 })),
    children: { announce: acked, collect: rivals, exchange: rivals },
  },
  leaderElectMachine: {
    inputs: [{ scope }, { scope: { ...scope, protocol: 'paper' } }],
    children: {
      doorway: { done: ['lose', 'proceed'] },
      gate: decisions,
      preRound: decisions,
      heterogeneousPoisonPill: { done: ['survive', 'die'] },
    },
  },
  electionMachine: { inputs: [{ processor: 'me', key: 'k' }], children: { attachment, leaderElect: verdicts } },
  getNameMachine: {
    inputs: [{ processor: 'me', pool: 'p', size: 2 }],
    events: [{ type: 'drawn', name: 1 }],
    children: {
      attachment,
      collect: { done: [quorum([]), quorum([0], [1])], error: [silence] },
      spread: { ...acked, error: [silence] },
      leaderElect: verdicts,
      mark: { ...acked, error: [silence] },
    },
  },
  tenureMachine: {
    inputs: [{ scope, renewal: {}, lease: 1000, grace: 200, from: at(0), at: at(0) }],
    events: [300, 9000].map((ms) => ({ type: 'due', scope, renewal: {}, from: at(0), at: at(ms) })),
    children: { renew: inTimeOrLate },
  },
  followMachine: follower,
  searchMachine: follower,
  leadershipMachine: {
    inputs: [
      { processor: 'me', key: 'k' },
      { processor: 'me', pool: 'k', size: 2 },
      ...['held', 'lapsed'].map(handover),
      new Prepared({ ...contextOf({ processor: 'me', key: 'k' }), lock: { rest: 500 } }),
    ],
    events: [
      { type: 'cancel', error: new Error('cancelled') },
      { type: 'job.send', event: { type: 'hello' } },
    ],
    // Until it is attached, its processor has nothing else to tell it.
    allows: ({ context }, { type }) =>
      context.attached !== null || !/^processor\.(clusterChanged|yield|recheck|stopping)/.test(type),
    children: {
      attachment: {
        sends: [
          ...attachment.sends,
          { type: 'processor.stopped', error: new Error('the transport failed') },
          { type: 'processor.attached', ...attached, protocol: 'paper' },
          { type: 'processor.attached', ...attached, isOnDatabase: true },
          { type: 'processor.yield', key: 'k' },
          { type: 'processor.clusterChanged', changedAt: 0 },
        ],
      },
      follow: { ...vacancy, sends: sightings },
      watch: { sends: sightings },
      search: vacancy,
      leaderElect: verdicts,
      claim: claims,
      confirm: { ...inTimeOrLate, done: [...inTimeOrLate.done, quorum(500, 500)] },
      tenure: { sends: [{ type: 'lease.lapsed' }] },
      job: {
        sends: [
          ...[undefined, { output: 1 }, { error: new Error('the job failed') }].map((outcome) => ({
            type: 'job.settled',
            outcome,
          })),
          { type: 'job.abandoned' },
          { type: 'job.lapsed' },
        ],
      },
      quarantine: overdue,
      patience: overdue,
      lastGrace: overdue,
      release: { ...acked, error: [silence] },
    },
  },
  replicaMachine: {
    inputs: [{ scope, me: 'a', replicas, effects }],
    events: [
      ...[false, true].map((hasState) => ({ type: 'loaded', hasState })),
      { type: 'loaded', hasState: true, floor: 0 },
      { type: 'greeted', from: 'b' },
      ...['voter', 'heir', 'wiped', 'leaver', 'spare', 'stale'].map((role) => ({ type: 'placed', role, replicas })),
      { type: 'placed', role: 'heir', replicas, wait: 5000 },
      { type: 'placed', role: 'heir', replicas, mayYield: true },
      { type: 'storageFailed', reason: 'the disk is full' },
    ],
    variants: 64,
    setting: ({ context }) => `${Math.min(context.rounds, 2)} ${context.after !== null} ${context.wait}`,
    // A refused replica has stopped its processor, and itself with it.
    allows: ({ value }) => value !== 'refused',
    children: {
      survey: {
        sends: [
          answer('a', 'ok', standing('mine')),
          ...['b', 'c'].flatMap((peer) => [
            answer(peer, 'ok', standing(`empty ${peer}`)),
            answer(peer, 'ok', voter(peer === 'b' ? [] : ['others'])),
            answer(peer, 'refused', 'its list differs'),
          ]),
          answer('b', 'ok', voter(['mine'])),
          answer('a', 'ok', { ...voter(['mine']), upgraded: true }),
        ],
      },
      round: { sends: [{ type: 'roundEnded' }] },
      pause: { sends: [{ type: 'pauseEnded' }] },
      yield: { sends: [{ type: 'pauseEnded' }] },
      wait: { sends: [{ type: 'pauseEnded' }] },
      successors: { done: [quorum(null)], error: [silence] },
      reserve: { done: [quorum(null)], error: [silence] },
      copy: { done: [page(true), page(false)], error: [silence] },
    },
  },
  processorMachine: {
    inputs: [{ id: 'other', replicas: ['a'], transport: { transition() {} } }],
    events: [report('ready'), report('halted'), report('failed'), report('waiting', { peers: ['a'] })],
  },
};
