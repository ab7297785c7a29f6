import { type JobLogic, jobLogic } from './job';

/** The work is the parent's own, between `leadership.acquired` and `leadership.lost`. Its `resign` says it is done. */
export const parentJob: JobLogic = jobLogic((job) => ({
  abort(cause) {
    if (cause === 'stopping' || cause === 'yielding') job.endAfter(job.context.grace, 'job.settled');
    else job.end(cause === 'resigned' ? 'job.settled' : 'job.abandoned');
  },
}));
