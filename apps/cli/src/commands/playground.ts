import type { Command } from 'commander';
import { type Format, note, print } from '../output';
import { stopSignal } from '../signals';
import { wholeNumber } from '../values';

const HOST = '127.0.0.1';

export function addPlayground(program: Command): void {
  program
    .command('playground')
    .summary('watch elections in your browser')
    .description('Serves the playground on loopback. It runs the real statecharts in the simulator, with no internet.')
    .option('--port <number>', 'the port to listen on (default: any free one)', wholeNumber(0, 65_535))
    .action(async (options: Format & { port?: number }) => {
      const stopped = stopSignal();
      const [{ listen }, { siteServer }] = await Promise.all([import('../listen'), import('../playground/site')]);
      const server = siteServer(new URL('../playground/', import.meta.url));
      const url = `http://${HOST}:${await listen(server, { host: HOST, port: options.port ?? 0 })}/`;
      print(options, { url }, url);
      note('Open that address in a browser. Ctrl-C stops the playground.');
      await stopped;
      server.close().closeAllConnections();
    });
}
