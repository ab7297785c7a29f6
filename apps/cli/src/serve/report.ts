import { quote } from '@xstate-elect/communicate';
import { type Processor, runtimeOf } from '@xstate-elect/processor';
import { type Format, log, print } from '../output';
import type { StandingListener } from './standing';

/** Whoever can reach the port can have messages dropped, and must not be able to fill the disk with the log. */
const DROPS_LOGGED_A_SECOND = 10;

export function logEvents(processor: Processor, format: Format): void {
  const { hasJoin } = runtimeOf(processor);
  let drops = { second: 0, count: 0 };
  processor.on('*', (event) => {
    // These two end the command, whose last line gives the reason.
    if (event.type === 'failed' || event.type === 'halted') return;
    if (event.type === 'replicas.changed' && !hasJoin) return;
    if (event.type === 'message.dropped') {
      const second = Math.floor(performance.now() / 1000);
      drops = { second, count: drops.second === second ? drops.count + 1 : 1 };
      if (drops.count > DROPS_LOGGED_A_SECOND) return;
    }
    log(format, event);
  });
}

/** Only a processor with `join` emits `replicas.changed` for each failure, so for any other the readings are logged. */
export function reportStanding(processor: Processor, format: Format): StandingListener {
  const runtime = runtimeOf(processor);
  const { id, hasJoin } = runtime;
  let logged = '';
  return {
    fit() {
      const { cluster } = processor.getSnapshot().context;
      const role = runtime.replicas.has(id) ? 'votes' : 'is a spare';
      print(format, { type: 'ready', cluster, id }, `ready: replica ${quote(id)} ${role} in cluster ${cluster}`);
    },
    read({ replicas: _, ...summary }) {
      if (hasJoin || JSON.stringify(summary) === logged) return;
      logged = JSON.stringify(summary);
      log(format, { type: 'replicas.changed', ...summary });
    },
  };
}
