import { check, type Space, type TransportCommand, warnOfUnknown } from '@xstate-elect/communicate';
import { spaces } from '@xstate-elect/leadership/spaces';
import {
  createProcessorMachine,
  launch,
  type ProcessorMachine,
  type ProcessorOptions,
  type Runtime,
  runtimeOf,
} from '@xstate-elect/processor';
import { type Actor, fromCallback } from 'xstate';
import { TabClock } from './clock';
import { ORIGIN } from './session';
import { runTab } from './tab';

export interface TabProcessorOptions extends Pick<ProcessorOptions, 'id' | 'inspect'> {
  /** While this tab is visible and waits for a key, a hidden leader of that key hands over. Off by default. */
  readonly preferVisible?: boolean;
}

/** All that a tab asks about the cluster itself is a ping. */
const clusterSpace = { isAnswer: () => true } as unknown as Space;

/**
 * Returns a started processor whose cluster is the tabs and workers of this origin. Where there is no IndexedDB, as
 * in server rendering, it fails quietly: `whenReady` and every call reject with the cause.
 */
export function startTabProcessor(options: TabProcessorOptions = {}): Actor<ProcessorMachine> {
  check(typeof options === 'object' && options !== null, 'the options must be an object');
  warnOfUnknown('startTabProcessor', options, ['id', 'inspect', 'preferVisible']);
  const { id, inspect, preferVisible = false } = options;
  check(typeof preferVisible === 'boolean', 'preferVisible must be true or false');
  check(id !== ORIGIN, `the id "${ORIGIN}" is taken by the tabs' replica`);
  const clock = new TabClock();
  const runtime = (): Runtime => runtimeOf(processor);
  const transport = fromCallback<TransportCommand>(({ sendBack, receive }) => {
    const tab = runTab({ runtime, clock, preferVisible, sendBack });
    receive(({ message }) => tab.send(message));
    return tab.stop;
  });
  const machine = createProcessorMachine({
    spaces: new Map([...Object.entries(spaces), ['cluster', clusterSpace]]),
    waitsOutOldLeaders: true,
  });
  const processor = launch(machine, { id, inspect, replicas: [ORIGIN], transport, clock });
  return processor;
}
