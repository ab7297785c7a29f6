import { findLink } from '@xstate-elect/communicate';
import { fromCallback } from 'xstate';
import type { Context } from '../context';
import type { Job, JobCommand, JobReport } from './job';

/** The work is the parent's own, between `leadership.acquired` and `leadership.lost`. Its `resign` says it is done. */
export const parentJob: Job = fromCallback<JobCommand, Context>(({ input, self, sendBack, receive }) => {
  const clock = findLink(self, input.processor)?.settings.clock;
  const report = (event: JobReport): void => sendBack(event);
  let wait: unknown;
  receive((command) => {
    if (command.type !== 'xstate.elect.abort') return;
    if (command.cause === 'stopping' || command.cause === 'yielding')
      wait ??= clock?.setTimeout(() => report({ type: 'job.settled' }), input.grace);
    else report({ type: command.cause === 'resigned' ? 'job.settled' : 'job.abandoned' });
  });
  return () => {
    if (wait !== undefined) clock?.clearTimeout(wait);
  };
});
