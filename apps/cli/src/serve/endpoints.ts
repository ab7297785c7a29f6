import type { RequestListener } from 'node:http';
import type { Processor } from '@xstate-elect/processor';
import { collectMetrics } from './metrics';
import type { Standing } from './standing';

/** /healthz and /metrics. Neither needs the secret, so neither shows a key or a value. */
export function endpoints(processor: Processor, standing: Standing): RequestListener {
  const metrics = collectMetrics(processor, standing);
  return async (request, response) => {
    const answer = (status: number, type: string, body: string): void =>
      void response.writeHead(status, { 'content-type': `${type}; charset=utf-8` }).end(body);
    const path = request.url?.split('?')[0];
    if (path === '/metrics') return answer(200, 'text/plain; version=0.0.4', await metrics());
    if (path !== '/healthz') return answer(404, 'text/plain', 'Try /healthz or /metrics.\n');
    const { value, context } = processor.getSnapshot();
    const state = value === 'ready' && !standing.isFit ? 'settling' : value;
    const health = { id: context.id, state, cluster: context.cluster, waitingFor: context.waitingFor };
    return answer(state === 'ready' ? 200 : 503, 'application/json', `${JSON.stringify(health)}\n`);
  };
}
