import { oneLine, type Request, StorageError, type TransportEvent } from '@xstate-elect/communicate';
import type { Runtime } from '@xstate-elect/processor';
import type { TabClock } from './clock';
import { watchPage } from './page';
import { ORIGIN, TabSession } from './session';

interface TabInput {
  /** Not there yet when the transport starts. */
  runtime(): Runtime;
  readonly clock: TabClock;
  readonly preferVisible: boolean;
  sendBack(event: TransportEvent): void;
}

/** The processor fails when this many sessions in a row break before they have lasted. */
const MOST_BREAKS = 5;
const LASTING = 10_000;
const FIRST_PAUSE = 25;

function explain(error: unknown): StorageError {
  const { name, message } = (error ?? {}) as Partial<Error>;
  const reason =
    name === 'VersionError' ? 'a newer version of xstate-elect has upgraded it, so reload the page' : message || name;
  return new StorageError(oneLine(`cannot use IndexedDB: ${reason ?? 'a transaction was aborted'}`), { cause: error });
}

/** The tabs' transport: one session after another, for as long as the page is running and has a database. */
export function runTab({ runtime, clock, preferVisible, sendBack }: TabInput): {
  send(message: unknown): void;
  stop(): void;
} {
  const stopping = new AbortController();
  let session: TabSession | undefined;
  let retry: unknown;
  let breaks = 0;

  const fail = (error: unknown): void => sendBack({ type: 'failed', error: explain(error) });

  function begin(): void {
    clock.clearTimeout(retry);
    if (session || stopping.signal.aborted) return;
    const began = clock.now();
    const current = new TabSession({
      runtime: runtime(),
      clock,
      preferVisible,
      deliver: (message) => sendBack({ type: 'received', from: ORIGIN, messages: [message] }),
      broke: (error) => {
        if (stopping.signal.aborted) return current.end(false);
        breaks = clock.now() - began < LASTING ? breaks + 1 : 1;
        letGo(false);
        if (breaks >= MOST_BREAKS) fail(error);
        else retry = clock.setTimeout(begin, FIRST_PAUSE * 2 ** breaks);
      },
    });
    session = current;
    // The answer names the cluster, which makes the processor ready or tells it of a change.
    const ping = runtime().calls.open(
      { space: 'cluster', key: '', body: { op: 'ping' } },
      ({ type }) => type === 'answer' && ping.close(),
      {},
    );
    sendBack({ type: 'connected', peer: ORIGIN });
  }

  /** Leaders hear first, and at once: by the time that a lock is free, no job of this tab thinks that it leads. */
  function letGo(leaving: boolean): void {
    const ending = session;
    session = undefined;
    clock.clearTimeout(retry);
    if (!ending) return;
    runtime().notify({ type: 'processor.clusterChanged' });
    ending.end(leaving);
    sendBack({ type: 'disconnected', peer: ORIGIN });
  }

  function toggled(): void {
    clock.setAlarms();
    session?.toggled();
  }

  queueMicrotask(() => ('indexedDB' in globalThis ? begin() : fail(new Error('there is none here'))));
  watchPage({ left: () => letGo(true), returned: begin, toggled }, stopping.signal);

  return {
    // Between sessions a request is lost, and its call asks again.
    send: (message) => session?.send(message as Request),
    stop() {
      stopping.abort();
      clock.clearTimeout(retry);
      clock.stopAlarms();
      session?.finish();
    },
  };
}
