import { quote } from '@xstate-elect/communicate/errors';
import { type Command, Option } from 'commander';
import { type Format, note } from './output';

export interface ClusterOptions extends Format {
  readonly join?: string;
  readonly cluster?: string;
  readonly database?: string;
  readonly namespace?: string;
  readonly nats?: string;
  readonly natsPrefix?: string;
  readonly secretFile?: string;
  readonly tlsCa?: string;
  readonly protocol: 'fast' | 'paper';
}

/** macOS gives file names decomposed, and a keyboard composed. Stored keys must not change, so they stay two keys. */
function warnIfDecomposed(key: string): void {
  if (key === key.normalize()) return;
  note(`warning: ${quote(key)} is not in Unicode's NFC form, so it is another key than the one that looks the same`);
}

/** Adds a command that talks to a cluster, with the options that say how. */
export const clusterCommand = (program: Command, usage: string): Command =>
  program
    .command(usage)
    .addOption(
      new Option('--join <urls>', 'where to find the cluster: ws://name:port,… or nats://…').env('XSTATE_ELECT_JOIN'),
    )
    .addOption(
      new Option('--cluster <list>', 'or its replicas: a=ws://host:port,b=… or, with --nats, a,b,…').env(
        'XSTATE_ELECT_CLUSTER',
      ),
    )
    .addOption(
      new Option('--database <url>', 'or a database: postgres://…, redis://…, rediss://… or sqlite:PATH').env(
        'XSTATE_ELECT_DATABASE',
      ),
    )
    .addOption(
      new Option('--namespace <name>', 'keeps the users of one database apart (default: default)').env(
        'XSTATE_ELECT_NAMESPACE',
      ),
    )
    .addOption(new Option('--nats <url>', 'talk through these NATS servers').env('XSTATE_ELECT_NATS'))
    .option('--nats-prefix <subject>', 'keeps the clusters on one NATS system apart (default: xstate-elect)')
    .option('--secret-file <file>', 'holds the shared secret, instead of XSTATE_ELECT_SECRET')
    .option('--tls-ca <file>', 'trust this PEM certificate authority')
    .addOption(new Option('--protocol <name>', "the cluster's protocol").choices(['fast', 'paper']).default('fast'))
    .hook('preAction', (command) => {
      // A template often leaves a variable blank.
      for (const name of ['join', 'cluster', 'address', 'voters', 'nats', 'database', 'namespace']) {
        const isBlank = command.getOptionValueSource(name) === 'env' && `${command.getOptionValue(name)}`.trim() === '';
        if (isBlank) command.setOptionValue(name, undefined);
      }
      // A flag outranks the other kinds' variables, which the environment may hold for another command.
      const isFlag = (name: string): boolean => command.getOptionValueSource(name) === 'cli';
      const unset = (name: string): unknown => isFlag(name) || command.setOptionValue(name, undefined);
      if (isFlag('join')) ['cluster', 'database', 'namespace'].forEach(unset);
      if (isFlag('join') && /^\s*wss?:/i.test(command.getOptionValue('join'))) unset('nats');
      if (isFlag('cluster')) ['join', 'address', 'voters', 'database', 'namespace'].forEach(unset);
      if (isFlag('database')) ['join', 'cluster', 'nats'].forEach(unset);
      warnIfDecomposed(command.args[0] ?? '');
    });
