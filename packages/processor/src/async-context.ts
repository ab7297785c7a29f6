export type InContext = <Result>(run: () => Result) => Result;

/**
 * Returns a function that runs code in the present async context, which holds a request's `AsyncLocalStorage` stores.
 * Our callbacks would otherwise run in that of whichever socket or timer set them off. A browser has no such context.
 */
export function captureContext(): InContext {
  const hooks = globalThis.process?.getBuiltinModule?.('node:async_hooks');
  const resource = hooks && new hooks.AsyncResource('xstate-elect', { requireManualDestroy: true });
  return (run) => (resource ? resource.runInAsyncScope(run) : run());
}

/** For a listener of the user's. It runs in its owner's context, and an error of its own disturbs nothing of ours. */
export function asListener<Value>(listener: (value: Value) => void): (value: Value) => void {
  const inContext = captureContext();
  return (value) => {
    try {
      inContext(() => listener(value));
    } catch (error) {
      void Promise.reject(error);
    }
  };
}
