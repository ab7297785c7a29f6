import { World } from '@xstate-elect/simulator';
import { onTestFinished } from 'vitest';
import { HELD, scripted } from './scripted-world';

/** A cluster in which no letter moves until the test says so. Replicas are `a`, `b`, … and keep their state in memory. */
export function script({ size = 3, protocol = 'fast' } = {}) {
  const world = new World({ replicas: [...'abcdefg'].slice(0, size), protocol, founded: false, storage: 'memory' });
  onTestFinished(() => world.stop());
  const moves = scripted(world);
  moves.route({}, HELD);
  moves.flow();
  return moves;
}

export const outputOf = (actor) => actor.getSnapshot().output;
