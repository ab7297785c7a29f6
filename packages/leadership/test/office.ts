import { onTestFinished } from 'vitest';
import { createActor, createMachine } from 'xstate';
import { track } from '../../test-support/cluster';
import { lead, leadershipMachine } from '../../xstate-elect/src/index';

export const LEASE = 1000;

const aborted = (signal) => new Promise((resolve) => signal.addEventListener('abort', resolve));
export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Runs jobs that work until they are aborted, and fails the test if two ever overlap or a token does not rise. */
export function office() {
  const terms = [];
  const faults = [];
  const running = () => terms.filter(({ ended }) => ended === undefined);
  onTestFinished(() => {
    if (faults.length > 0) throw new Error(faults.join('; '));
  });

  function stand(processor, { windDown = 0, ...options } = {}) {
    const controller = new AbortController();
    const call = lead(processor, { key: 'k', lease: LEASE, signal: controller.signal, ...options }, async (given) => {
      const term = { ...given, id: processor.id, began: performance.now(), aborted: undefined, ended: undefined };
      if (running().length > 0) faults.push(`${term.id} began beside ${running()[0].id}`);
      if (term.token <= terms.at(-1)?.token) faults.push(`token ${term.token} after ${terms.at(-1).token}`);
      terms.push(term);
      await aborted(given.signal);
      term.aborted = performance.now();
      if (windDown > 0) await sleep(windDown);
      term.ended = performance.now();
    });
    return Object.assign(track(call), { resign: () => controller.abort('resigned') });
  }

  return { terms, running, stand };
}

/** Embeds `logic` in a parent that keeps what it is sent. */
export function embed(input, logic = leadershipMachine, snapshot = undefined) {
  const events = [];
  const keep = { actions: ({ event }) => events.push(event) };
  const parent = createActor(
    createMachine(
      {
        invoke: { id: 'child', src: 'child', input: { key: 'k', lease: LEASE, ...input }, onDone: keep, onError: keep },
        on: { '*': keep },
      },
      { actors: { child: logic } },
    ),
    { snapshot },
  ).start();
  onTestFinished(() => void parent.stop());
  const child = parent.getSnapshot().children.child;
  /** `acquired` and `lost`, in short. */
  const story = () =>
    events.filter(({ type }) => /acquired|lost/.test(type)).map(({ token, reason }) => token ?? reason);
  const leader = () => events.findLast(({ type }) => type === 'leadership.changed')?.leader;
  return { parent, child, events, story, leader };
}
