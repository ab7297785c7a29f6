import { setTimeout as sleep } from 'node:timers/promises';

const FIRST_PAUSE = 10;
const LONGEST_PAUSE = 1000;

/** Runs a step that opens something, and again for as long as the system is short of what that takes. */
export type Retry = <Result>(step: () => Result | Promise<Result>) => Promise<Result>;

export const isShortage = ({ code = '' }: { code?: string }): boolean => /^(EMFILE|ENFILE|ENOMEM|ENOBUFS)$/.test(code);

/** Never for a write or a sync. No step starts once `signal` has aborted. */
export const retryShortages =
  (directory: string, signal: AbortSignal): Retry =>
  async (step) => {
    for (let pause = FIRST_PAUSE; ; pause = Math.min(2 * pause, LONGEST_PAUSE)) {
      signal.throwIfAborted();
      try {
        return await step();
      } catch (error) {
        const { code } = error as NodeJS.ErrnoException;
        if (!isShortage({ code })) throw error;
        const lacking = code?.endsWith('FILE') ? 'a free file descriptor' : 'free memory';
        const warning = `xstate-elect waits for ${lacking} to use the data directory ${JSON.stringify(directory)}`;
        if (pause === FIRST_PAUSE) process.emitWarning(warning, { code });
      }
      await sleep(pause, undefined, { signal });
    }
  };
