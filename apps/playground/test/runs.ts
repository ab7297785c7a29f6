import { DEFAULTS } from '../src/model/scenario';
import { Simulation } from '../src/model/simulation';

export function runUntil(simulation, holds = (_frame) => false) {
  while (!simulation.isOver && !holds(simulation.frame())) simulation.advance();
  return simulation.frame();
}

export const seeds = (count) => Array.from({ length: count }, (_, index) => index + 1);
export const act = (simulation, verb, id) => simulation.advance({ at: simulation.step, verb, ...(id && { id }) });

/** Processor ids are global, so a test of many runs must stop each before the next. */
export function withRun(settings, use) {
  const simulation = new Simulation({ ...DEFAULTS, ...settings });
  try {
    return use(simulation);
  } finally {
    simulation.stop();
  }
}

/** The leases that are drawn past the start of a later one on the same name. */
export const overlapsIn = (leases) =>
  leases.flatMap((later, index) =>
    leases.slice(0, index).filter(({ name, until }) => name === later.name && until > later.from),
  );
