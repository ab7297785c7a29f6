import { createActor, fromCallback } from 'xstate';
import * as browser from '../../../xstate-elect/src/browser';
import * as root from '../../../xstate-elect/src/index';

const page = Object.assign(globalThis, { ...root, ...browser, createActor, fromCallback });

/** What this tab's job has been through, with the machine's own time. */
page.log = [];
const { now } = Date;
const note = (type, token) => page.log.push({ type, token, at: now() });

/** Stands for the key 'k'. The job ends `windDown` ms after it is told to. */
page.stand = ({ preferVisible, windDown = 0, ...options } = {}) => {
  page.processor ??= browser.startTabProcessor({ preferVisible });
  root.watchLeader(page.processor, { key: 'k' }, (leader) => {
    page.leader = leader;
  });
  const job = async (term) => {
    page.term = term;
    note('started', term.token);
    await new Promise((resolve) => term.signal.addEventListener('abort', () => resolve(note('aborted', term.token))));
    if (windDown) await new Promise((resolve) => setTimeout(resolve, windDown));
    note('ended', term.token);
  };
  root.lead(page.processor, { key: 'k', ...options }, job).catch((error) => {
    page.failure = `${error.name}: ${error.message}`;
  });
};
