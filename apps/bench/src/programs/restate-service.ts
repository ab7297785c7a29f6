import { once } from 'node:events';
import { createServer } from 'node:http2';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { counterMachine } from '../clients/counters';
import { expose } from '../harness/rpc';

// The process in which Restate's server has the counters run.

const methods = {
  /** Restate's packages are installed in `folder`. */
  async start(folder: string, port: number): Promise<void> {
    // By default it logs every call.
    process.env.RESTATE_LOGGING = 'ERROR';
    const load = createRequire(join(folder, 'package.json'));
    const services = [load('@restatedev/xstate').xstate('counter', counterMachine)];
    const server = createServer(load('@restatedev/restate-sdk').createEndpointHandler({ services }));
    await once(server.listen(port, '127.0.0.1'), 'listening');
  },
};

export type RestateServiceMethods = typeof methods;
expose(methods);
