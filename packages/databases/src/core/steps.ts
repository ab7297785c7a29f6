/**
 * Code that waits, written as a generator. It reads like an async function, but goes on in the instant that it is
 * called back, so that the simulator, which is synchronous, can run it too.
 */
export type Steps<Result = void> = Generator<(resume: (value: unknown) => void) => void, Result, unknown>;

/** Waits until `begin` calls back. */
export function* until<Value>(begin: (resume: (value: Value) => void) => void): Steps<Value> {
  return (yield begin) as Value;
}

export function run(steps: Steps, fail: (error: unknown) => void): void {
  const resume = (value?: unknown): void => {
    try {
      const next = steps.next(value);
      if (!next.done) next.value(resume);
    } catch (error) {
      fail(error);
    }
  };
  resume();
}
