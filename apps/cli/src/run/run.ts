import { check, checkDuration, ElectError, LIMITS, quote } from '@xstate-elect/communicate';
import {
  holdName,
  LeadershipLostError,
  LockBusyError,
  lead,
  type Term,
  type TimedTerm,
} from '@xstate-elect/leadership';
import { DEFAULT_LEASE, DRAIN_ALLOWANCE } from '@xstate-elect/leadership/timing';
import type { Processor } from '@xstate-elect/processor';
import type { ClusterOptions } from '../cluster-options';
import { checkExecutable } from '../executable';
import { EXIT } from '../exit';
import { asGuest, logProblems } from '../guest';
import { log } from '../output';
import { codeOfSignal } from '../signals';
import { after, type Deadline, now } from './deadline';
import { lockOnce } from './lock';
import type { Outcome } from './protocol';
import { Watchdog } from './watchdog';

export interface RunOptions extends ClusterOptions {
  readonly lease?: number;
  readonly grace?: number;
  /** If it is given, the command runs at most once. */
  readonly wait?: number;
  readonly atLeast?: number;
  readonly size?: number;
  readonly value?: string;
}

/** Below this, the margin is less than a busy machine may take to schedule the watchdog. */
const SHORTEST_LEASE = 200;

interface KillTiming {
  readonly lease: number;
  readonly grace: number;
  /** SIGKILL is due this long before the lease ends. */
  readonly margin: number;
}

function timingOf({ lease = DEFAULT_LEASE, grace = lease / 5 }: RunOptions): KillTiming {
  checkDuration('lease', lease, SHORTEST_LEASE, LIMITS.longestLease);
  check(grace <= lease / 2, `the grace must be at most half of the lease, which is ${lease} ms`);
  return { lease, grace, margin: Math.min(lease / 10, 1000) };
}

/** Runs the command for one term. */
async function runForTerm(watchdog: Watchdog, term: TimedTerm, argv: string[], timing: KillTiming): Promise<Outcome> {
  const { grace, margin } = timing;
  // The clock is read first, so that a pause between the two readings only makes the deadline earlier.
  const deadline = (): Deadline => after(now(), term.remaining() - margin);
  let killTimer: NodeJS.Timeout | undefined;
  const revoke = (): void => {
    watchdog.send({ type: 'revoke' });
    // In case the watchdog is stuck. `setImmediate` reads its reports first: an ended group's id may be reused.
    killTimer = setTimeout(() => setImmediate(() => watchdog.killCommand()), Math.max(0, term.remaining() - margin));
  };
  term.onRenew(() => watchdog.send({ type: 'extend', deadline: deadline() }));
  term.signal.addEventListener('abort', revoke);
  const env = {
    XSTATE_ELECT_TOKEN: String(term.token),
    ...(term.name !== undefined && { XSTATE_ELECT_NAME: String(term.name) }),
  };
  const outcome = await watchdog.start({ argv, env, grace, deadline: deadline() });
  term.signal.removeEventListener('abort', revoke);
  clearTimeout(killTimer);
  return outcome;
}

/** Leads until the command ends by itself or a signal ends it: for one term after another, or with `wait` for one. */
async function campaign(processor: Processor, watchdog: Watchdog, key: string, argv: string[], options: RunOptions) {
  const { size, value, wait, atLeast } = options;
  const timing = timingOf(options);
  // Aborted to end `run`, with the exit code or an error as the reason.
  const over = new AbortController();
  let running = false;
  let stoppedBy: NodeJS.Signals | undefined;

  for (const signal of ['SIGINT', 'SIGTERM', 'SIGQUIT'] as const) {
    process.on(signal, () => {
      stoppedBy = signal;
      if (running) watchdog.send({ type: 'stop', signal, timeout: timing.grace + DRAIN_ALLOWANCE });
      else over.abort(codeOfSignal(signal));
    });
  }
  for (const signal of ['SIGHUP', 'SIGUSR1', 'SIGUSR2', 'SIGWINCH'] as const) {
    process.on(signal, () => {
      if (running) watchdog.send({ type: 'signal', signal, wholeGroup: signal === 'SIGWINCH' });
      else if (signal === 'SIGHUP') over.abort(codeOfSignal(signal));
    });
  }
  const gone = watchdog.gone.then((error) => over.abort(error));

  async function job(term: Term): Promise<void> {
    running = true;
    const { code, expired, problem } = await runForTerm(watchdog, term as TimedTerm, argv, timing);
    running = false;
    if (problem) over.abort(new ElectError(`cannot run ${quote(argv[0] ?? '')}: ${problem}`));
    else if (stoppedBy) over.abort(code ?? codeOfSignal(stoppedBy));
    else if (!expired) over.abort(code);
    else if (wait !== undefined) over.abort(new LeadershipLostError('the lease was lost, so the command was stopped'));
  }

  const shared = { lease: timing.lease, grace: timing.grace + timing.margin, value, signal: over.signal };
  await Promise.race([watchdog.ready, gone]);
  try {
    // With `wait` the job always aborts `over`, so this rejects.
    if (wait !== undefined) await lockOnce(processor, { key, wait, atLeast, ...shared }, job);
    // A call returns if the watchdog has ended the command just before a late renewal reached it.
    for (;;) {
      if (size === undefined) await lead(processor, { key, ...shared }, job);
      else await holdName(processor, { pool: key, size, ...shared }, job);
    }
  } catch (reason) {
    if (typeof reason === 'number') return reason;
    if (reason instanceof LockBusyError) return EXIT.lost;
    throw reason;
  }
}

function logEvents(processor: Processor, options: RunOptions): void {
  logProblems(processor, options);
  for (const type of ['leadership.acquired', 'leadership.lost'] as const) {
    processor.on(type, (event) => log(options, event));
  }
}

/** Resolves with the exit code. */
export function run(key: string, argv: string[], options: RunOptions): Promise<number> {
  check(process.platform !== 'win32', 'run needs process groups, which Windows lacks');
  checkExecutable(argv[0] ?? '');
  return asGuest(options, (processor) => {
    // cron mails whatever its line prints.
    if (options.wait === undefined) logEvents(processor, options);
    const watchdog = new Watchdog();
    return campaign(processor, watchdog, key, argv, options).finally(() => watchdog.close());
  });
}
