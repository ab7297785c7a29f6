import { type Command, Option } from 'commander';
import { clusterCommand } from '../cluster-options';
import type { ServeOptions } from '../serve/options';
import { stopSignal } from '../signals';
import { address, wholeNumber } from '../values';

const MOST_VOTERS = 256;

export function addServe(program: Command): void {
  clusterCommand(program, 'serve')
    .summary('run a replica')
    .description('Runs a replica, with /healthz and /metrics on its port. Prints "ready" once it votes or is a spare.')
    .option('--id <id>', 'which replica this is (default with --join: the one in --data, or a random one)')
    .addOption(new Option('--address <url>', 'with --join: where the others reach it').env('XSTATE_ELECT_ADDRESS'))
    .addOption(
      new Option('--voters <n>', 'with --join: how many copies vote (default: 3)')
        .env('XSTATE_ELECT_VOTERS')
        // A blank variable is unset afterwards, with those of the other options.
        .argParser((text) => (text.trim() === '' ? '' : wholeNumber(1, MOST_VOTERS)(text))),
    )
    .option('--data <dir>', 'keep the votes in this directory (default: in memory)')
    .option('--bootstrap', 'found a new cluster with only a quorum of the replicas; give it once')
    .option('--listen <host:port>', 'where to listen (default: at its address)', address)
    .option('--tls-cert <file>', 'the PEM certificate for a wss:// address')
    .option('--tls-key <file>', "the certificate's PEM key")
    .option('--inspect', 'show the statecharts in the Stately inspector')
    .action(async (options: ServeOptions) => {
      const stopped = stopSignal();
      const { serve } = await import('../serve/serve');
      await serve(options, stopped);
    });
}
