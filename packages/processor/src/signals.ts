interface Listening {
  readonly callbacks: Set<() => void>;
  listener(): void;
}

const bySignal = new WeakMap<AbortSignal, Listening>();

/** All calls that share a signal share one listener on it, since Node warns of more than ten. Returns the undoing. */
export function onAbort(signal: AbortSignal, callback: () => void): () => void {
  const callbacks = bySignal.get(signal)?.callbacks ?? new Set();
  const listener = bySignal.get(signal)?.listener ?? ((): void => callbacks.forEach((call) => void call()));
  bySignal.set(signal, { callbacks: callbacks.add(callback), listener });
  signal.addEventListener('abort', listener);
  return () => {
    if (callbacks.delete(callback) && callbacks.size === 0) signal.removeEventListener('abort', listener);
  };
}
