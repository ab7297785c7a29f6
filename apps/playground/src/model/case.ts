import type { Frame } from './frame';
import type { Action } from './interventions';
import type { Settings } from './settings';

export interface StopRule {
  /** What is done first. */
  act?(frame: Frame): readonly Action[];
  /** The run then goes on until this holds. */
  until(frame: Frame): boolean;
  /** The explanation. Its figures are read from the run. */
  text(frame: Frame): string;
  /** The processor that the text speaks of, which is selected at this stop. */
  focus(frame: Frame): string | undefined;
  /** The path of the actor whose chart is shown. By default it is the processor's call. */
  machine?(frame: Frame): string;
}

export interface Case {
  readonly title: string;
  readonly settings: Settings;
  readonly stopRules: readonly StopRule[];
}
