// A worker has no document, so it is neither hidden nor visible, and has none of these events.

export const isHidden = (): boolean => globalThis.document?.visibilityState === 'hidden';
export const isVisible = (): boolean => globalThis.document?.visibilityState === 'visible';

interface PageEvents {
  /** The page is about to close, to freeze or to enter the back/forward cache. It may come twice in a row. */
  left(): void;
  returned(): void;
  toggled(): void;
}

export function watchPage({ left, returned, toggled }: PageEvents, signal: AbortSignal): void {
  const page = globalThis.document;
  const on = (target: EventTarget | null | undefined, type: string, listener: () => void): void =>
    // An element's own `freeze` event may pass through the document too.
    target?.addEventListener(type, (event) => event.target instanceof Element || listener(), { signal, capture: true });
  on(page?.defaultView, 'pagehide', left);
  on(page, 'freeze', left);
  on(page?.defaultView, 'pageshow', returned);
  on(page, 'resume', returned);
  on(page, 'visibilitychange', toggled);
}
