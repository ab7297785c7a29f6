import { CASES, type CaseName } from './cases';
import type { Intervention } from './interventions';
import { Simulation } from './simulation';

export interface Stop {
  readonly at: number;
  readonly text: string;
  readonly focus: string | undefined;
  readonly machine: string | undefined;
}

export interface Guide {
  readonly name: CaseName;
  readonly interventions: readonly Intervention[];
  readonly stops: readonly Stop[];
}

/** The last stop that the run has reached, or else the first. */
export const stopOf = ({ stops }: Guide, step: number): Stop =>
  stops.findLast(({ at }) => at <= step) ?? (stops[0] as Stop);

/** Runs a case once without drawing it, to learn at which steps it stops. */
export function buildGuide(name: CaseName): Guide {
  const { settings, stopRules } = CASES[name];
  const simulation = new Simulation(settings);
  const interventions: Intervention[] = [];
  try {
    const stops = stopRules.map(({ act, until, text, focus, machine }, index) => {
      for (const action of act?.(simulation.frame()) ?? []) {
        interventions.push({ ...action, at: simulation.step });
        simulation.advance(interventions.at(-1));
      }
      while (!until(simulation.frame())) {
        if (simulation.isOver) throw new Error(`the case ${name} ended before its part ${index + 1}`);
        simulation.advance();
      }
      const frame = simulation.frame();
      return { at: frame.step, text: text(frame), focus: focus(frame), machine: machine?.(frame) };
    });
    return { name, interventions, stops };
  } finally {
    simulation.stop();
  }
}
