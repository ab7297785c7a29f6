#!/usr/bin/env node
import { Command } from 'commander';
import { addDemo } from './commands/demo';
import { addElect } from './commands/elect';
import { addName } from './commands/name';
import { addPlayground } from './commands/playground';
import { addReplicas } from './commands/replicas';
import { addRun } from './commands/run';
import { addSend } from './commands/send';
import { addServe } from './commands/serve';
import { addShow } from './commands/show';
import { addSimulate } from './commands/simulate';
import { addStatus } from './commands/status';
import { addWatch } from './commands/watch';
import { exitCodeFor } from './exit';
import { note } from './output';

declare const PACKAGE_VERSION: string;

// Each of these imports its work only when it runs, which keeps start-up short.
const commands = [
  addDemo,
  addServe,
  addElect,
  addName,
  addRun,
  addSend,
  addShow,
  addStatus,
  addWatch,
  addReplicas,
  addSimulate,
  addPlayground,
];

const program = new Command('xstate-elect')
  .description('Leader election and unique naming, with no coordination server to run.')
  .version(PACKAGE_VERSION)
  .configureOutput({ outputError: (text) => note(text.trim().replace('\n(Did you', ' (Did you')) })
  .exitOverride();

for (const add of commands) add(program);
for (const command of program.commands.flatMap((one) => (one.commands.length > 0 ? one.commands : one))) {
  command.option('--json', 'print JSON, one object to a line');
}

// A reader that has gone, as `head` does, is no reason to crash.
process.stderr.on('error', () => undefined);
process.stdout.on('error', () => undefined);

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = exitCodeFor(error);
}
