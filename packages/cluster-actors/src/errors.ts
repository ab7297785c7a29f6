import { ElectError, oneLine } from '@xstate-elect/communicate';

/** No answer came in time, so the event may have been applied, or may yet be. */
export class OutcomeUnknownError extends ElectError {
  /** @internal */
  static override readonly errorName = 'OutcomeUnknownError';
}

const LONGEST_REASON = 300;

/** Whatever a user's machine has thrown, as one short line. */
export function reasonOf(thrown: unknown): string {
  const { message = thrown } = Object(thrown) as { message?: unknown };
  const text = typeof message === 'object' && message !== null ? 'an object with no message' : String(message);
  return oneLine(text.slice(0, LONGEST_REASON));
}
