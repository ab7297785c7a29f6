import type { Runtime } from '@xstate-elect/processor';
import type { AnyActorRef, AnyMachineSnapshot, AnyStateMachine } from 'xstate';
import { reportLoss } from './announcements';
import { type Context, Prepared, seatScope, withdrawal } from './context';
import { inheritedJob, jobOf } from './jobs/job';

const heirs = new WeakMap<AnyStateMachine, AnyStateMachine>();

/**
 * A stopped machine can wait for nothing, so its processor finishes for it. A candidate's claim is withdrawn. A leader's
 * job goes to a second run of the same statechart, which renews while the job winds down, and then releases.
 */
export function finishStopped(leadership: AnyActorRef, runtime: Runtime): void {
  const snapshot: AnyMachineSnapshot = leadership.getSnapshot();
  const context: Context = snapshot.context;
  const job = jobOf(leadership);
  if (snapshot.hasTag('leading')) reportLoss(context, runtime, runtime.isClosed ? 'expired' : 'resigned');
  if (snapshot.matches('candidate')) {
    const { space, key } = seatScope(context);
    runtime.calls.tell({ space, key, body: withdrawal(context) });
  } else if (snapshot.matches('inOffice') && job?.hasStarted && context.led !== 0 && !runtime.isClosed) {
    const { machine } = snapshot;
    const heir = heirs.get(machine) ?? machine.provide({ actors: { job: inheritedJob } });
    heirs.set(machine, heir);
    const inherited = snapshot.matches({ inOffice: 'lapsed' }) ? 'lapsed' : 'held';
    const rest: Context = {
      ...context,
      from: job.from,
      inherited,
      given: job,
      token: null,
      leader: null,
      outcome: { output: null },
    };
    runtime.spawn(heir, 'windDown', new Prepared(rest)).start();
  }
}
