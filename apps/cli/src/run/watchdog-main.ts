// The parent of the command. It is a process of its own, in a session of its own, and does nothing but keep a
// deadline: so the command stops on time even if `run` is killed, stopped or blocked.
import { GuardedCommand } from './guarded-command';
import type { Instruction, Report } from './protocol';

let command: GuardedCommand | undefined;

function report(message: Report): void {
  if (message.type === 'ended') command = undefined;
  // The callback takes the error if `run` has gone.
  process.send?.(message, () => undefined);
}

process.on('message', (instruction: Instruction) => {
  if (instruction.type === 'start') {
    command = new GuardedCommand(instruction, instruction.deadline, report);
    command.start();
  } else if (instruction.type === 'extend') command?.extend(instruction.deadline);
  else if (instruction.type === 'stop') command?.stop(instruction.signal, instruction.timeout);
  else if (instruction.type === 'revoke') command?.revoke();
  else command?.signal(instruction.signal, instruction.wholeGroup);
});

process.on('disconnect', () => command?.revoke());

// A service manager signals all of a unit's processes. This one must outlive the command.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGUSR1', 'SIGUSR2']) {
  process.on(signal, () => undefined);
}

report({ type: 'ready' });
