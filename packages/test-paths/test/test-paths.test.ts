import { testPaths } from '@xstate-elect/test-paths/test-paths';
import { describe, expect, it, vi } from 'vitest';
import { assign, createMachine, fromPromise, sendTo, setup } from 'xstate';
import { leadershipMachine, whileLeader } from '../../xstate-elect/src/index';
import { electionMachine, getNameMachine } from '../../xstate-elect/src/machines';

const input = { processor: 'nowhere', key: 'k' };
const descriptions = (paths) => paths.map(({ description }) => description);
const replayAll = async (paths, states) => {
  for (const path of paths) await path.test({ states });
};

const once = (src, given, onError = 'unsure') =>
  createMachine({
    initial: 'asking',
    states: {
      asking: {
        invoke: {
          id: 'call',
          src,
          input: given,
          onDone: [{ guard: ({ event }) => event.output.won || event.output.name === 0, target: 'first' }, 'other'],
          ...(onError && { onError }),
        },
      },
      first: { type: 'final' },
      other: { type: 'final' },
      unsure: { type: 'final' },
    },
  });

const worker = (working, actions = {}) =>
  setup({ actors: { leadership: leadershipMachine }, actions }).createMachine({
    context: { token: 0 },
    invoke: { id: 'leadership', src: 'leadership', input },
    on: {
      pause: { actions: sendTo('leadership', { type: 'resign' }) },
      resume: { actions: sendTo('leadership', { type: 'campaign' }) },
    },
    initial: 'idle',
    states: {
      idle: {
        on: { 'leadership.acquired': { target: 'working', actions: assign({ token: ({ event }) => event.token }) } },
      },
      working,
    },
  });

const sound = { on: { 'leadership.lost': 'idle' } };
const onlyWhileLeading = { working: (_, { leading }) => expect(leading).toEqual(['leadership']) };

describe('a call that happens once', () => {
  it('meets every outcome of an election', async () => {
    const paths = testPaths(once(electionMachine, input));
    expect(descriptions(paths)).toEqual([
      'asking; call wins → first',
      'asking; call loses to a known winner → other',
      'asking; call loses → other',
      'asking; call finds no quorum → unsure',
      'asking; call is refused → unsure',
    ]);
    expect(paths.uncovered).toEqual([]);
    await replayAll(paths);
  });

  it('meets both ends of a pool, and an exhausted one', () => {
    const paths = testPaths(once(getNameMachine, { processor: 'nowhere', pool: 'p', size: 8 }));
    expect(descriptions(paths).slice(0, 3)).toEqual([
      'asking; call gets name 0 → first',
      'asking; call gets name 7 → other',
      'asking; call finds the pool exhausted → unsure',
    ]);
    expect(paths[2].steps[1].events[0].error.message).toBe('all 8 names of the pool "p" are taken');
  });

  it('shows an error that the machine does not handle', async () => {
    const paths = testPaths(once(electionMachine, input, null));
    expect(descriptions(paths)).toContain('asking; call finds no quorum → an unhandled error');
    await replayAll(paths);
    await expect(replayAll(paths, { '*': ({ status }) => expect(status).not.toBe('error') })).rejects.toThrow(
      'after: asking; call finds no quorum',
    );
  });
});

describe('a leadership', () => {
  it('passes a machine that works only while it leads', async () => {
    const paths = testPaths(worker(sound));
    expect(paths.uncovered).toEqual([]);
    await replayAll(paths, onlyWhileLeading);
  });

  it('catches a machine that works on after its lease has expired', async () => {
    const lost = { guard: ({ event }) => event.reason === 'resigned', target: 'idle' };
    await expect(replayAll(testPaths(worker({ on: { 'leadership.lost': lost } })), onlyWhileLeading)).rejects.toThrow(
      /after: idle; leadership acquires → working; leadership expires$/,
    );
  });

  it('loses at once on resign, and acquires no more until campaign', () => {
    const paths = testPaths(worker(sound));
    const resignations = paths
      .flatMap(({ steps }) => steps)
      .filter(({ description, events }) => description === 'pause' && events.length > 1);
    expect(resignations[0].events).toEqual([
      { type: 'pause' },
      { type: 'leadership.lost', reason: 'resigned' },
      { type: 'leadership.changed', leader: null },
    ]);
    expect(descriptions(paths).filter((text) => /pause(?!.*resume).*acquires/.test(text))).toEqual([]);
  });

  it('gives each term a higher token', () => {
    const twice = worker({ on: { 'leadership.lost': 'idle', probe: { guard: ({ context }) => context.token > 2 } } });
    const runs = testPaths(twice).map(({ steps }) =>
      steps.flatMap(({ events }) => events.flatMap(({ leader }) => leader?.token ?? [])),
    );
    expect(runs).toContainEqual([1, 2, 3]);
    for (const tokens of runs) expect(tokens).toEqual(tokens.map((_, index) => index + 1));
  });

  it('runs actions in a replay, and never while it makes paths', async () => {
    const work = vi.fn();
    const paths = testPaths(worker({ ...sound, entry: 'work' }, { work }));
    expect(work).not.toHaveBeenCalled();
    await paths.find(({ description }) => description === 'idle; leadership acquires → working; resume').test();
    expect(work).toHaveBeenCalledOnce();
  });

  it('fails a replay with the error of an action that throws', async () => {
    const work = () => JSON.parse('{');
    await expect(replayAll(testPaths(worker({ ...sound, entry: 'work' }, { work })))).rejects.toThrow(/JSON/);
  });

  it("ends with its job's output or error, after the loss, without running the job", async () => {
    const job = vi.fn();
    const paths = testPaths(once(whileLeader(fromPromise(job)), input), { outputs: { call: [{ won: true }] } });
    expect(descriptions(paths)).toContain('asking; call acquires; call finishes its job; call ends → first');
    expect(descriptions(paths)).toContain('asking; call acquires; call finishes its job; call fails → unsure');
    await replayAll(paths);
    expect(job).not.toHaveBeenCalled();
  });

  it('names a place in a pool, and follows no other holder', () => {
    const texts = descriptions(testPaths(once(leadershipMachine, { processor: 'nowhere', pool: 'p', size: 4 })));
    expect(texts.join()).toContain('call acquires name 3');
    expect(texts.join()).not.toContain('sees another');
  });
});

describe("the machine's own parts", () => {
  const retrying = (most) =>
    setup({ actors: { election: electionMachine } }).createMachine({
      context: ({ input: client }) => ({ tries: 0, client }),
      initial: 'asking',
      states: {
        asking: {
          entry: assign({ tries: ({ context }) => context.tries + 1 }),
          invoke: { src: 'election', systemId: 'vote', input, onDone: 'done', onError: 'resting' },
        },
        resting: {
          after: { 500: [{ guard: ({ context }) => context.tries >= most, target: 'done' }, { target: 'asking' }] },
        },
        done: { type: 'final' },
      },
    });

  it('follows delays and a counter, past a context that has a cycle', async () => {
    const client = { size: 1n, open: new Map() };
    client.self = client;
    const paths = testPaths(retrying(3), { input: client });
    const again = 'election finds no quorum → resting; after 500 →';
    expect(descriptions(paths)).toContain(`asking; ${again} asking; ${again} asking; ${again} done`);
    await replayAll(paths);
  });

  it('lists a transition that lies beyond the variants', () => {
    expect(testPaths(retrying(20)).uncovered).toEqual([expect.stringMatching(/^resting: .*500.* \[guard 1\] → done$/)]);
    expect(testPaths(retrying(20), { variants: 20 }).uncovered).toEqual([]);
  });

  it('sends each sample of an event', () => {
    const machine = worker({ on: { add: { guard: ({ event }) => event.item.big, target: 'idle' } } });
    const events = [false, true].map((big) => ({ type: 'add', item: { big } }));
    expect(descriptions(testPaths(machine, { events })).join()).toContain('add (2) → idle');
    expect(() => testPaths(machine)).toThrow(/^the machine threw on "add" in "working": .*"events" gives payloads\)$/);
  });

  it.each([
    [() => testPaths({}), 'testPaths takes a machine, as createMachine returns'],
    [() => testPaths(worker(sound), { events: ['pause'] }), 'events must be a list of events'],
    [() => testPaths(worker(sound), { outputs: { job: 1 } }), 'outputs must hold a list for each actor'],
    [() => testPaths(worker(sound), { variants: 0 }), 'variants must be a whole number above 0'],
    [() => testPaths(createMachine({ context: ({ input: none }) => none.x })), /as it started.*"input" gives/],
    [() => testPaths(worker(sound))[0].test({ states: { wroking() {} } }), 'the machine has no state "wroking"'],
  ])('names what is wrong with its input: %#', async (call, message) => {
    await expect(async () => call()).rejects.toThrow(message);
  });
});
