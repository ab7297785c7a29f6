// npm run figures -- [NAME…] [--reuse] [--most-replicas 64]
import { parseArgs } from 'node:util';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { reuse: { type: 'boolean' }, 'most-replicas': { type: 'string' } },
});

/** Keep the measurements of earlier runs, to resume one or to work on the drawing. */
export const reuse = values.reuse ?? false;

/** The runs with the most replicas take most of the time. */
export const mostReplicas = Number(values['most-replicas'] ?? 256);

/** All figures, unless some are named. */
export const isWanted = (name: string): boolean => positionals.length === 0 || positionals.includes(name);
