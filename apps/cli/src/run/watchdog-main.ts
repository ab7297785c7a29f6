// The parent of the command. It is a process of its own, in a session of its own, and does nothing but keep a
// deadline: so the command stops on time even if `run` is killed, stopped or blocked.
import { GuardedCommand } from './guarded-command';
import type { Order, Report } from './protocol';

let command: GuardedCommand | undefined;

function report(message: Report): void {
  if (message.type === 'ended') command = undefined;
  // The callback takes the error if `run` has gone.
  process.send?.(message, () => undefined);
}

process.on('message', (order: Order) => {
  if (order.type === 'start') {
    command = new GuardedCommand(order, order.deadline, report);
    command.start();
  } else if (order.type === 'extend') command?.extend(order.deadline);
  else if (order.type === 'stop') command?.stop(order.signal, order.patience);
  else if (order.type === 'revoke') command?.revoke();
  else command?.signal(order.signal, order.wholeGroup);
});

process.on('disconnect', () => command?.revoke());

// A service manager signals all of a unit's processes. This one must outlive the command.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGUSR1', 'SIGUSR2']) {
  process.on(signal, () => undefined);
}

report({ type: 'ready' });
