import { CASES } from './cases';
import type { Frame } from './frame';
import { buildGuide, type Guide } from './guide';
import { type Action, type Intervention, MOST_INTERVENTIONS } from './interventions';
import { DEFAULTS, formatScenario, parseScenario, type Scenario } from './scenario';
import { Simulation } from './simulation';

export interface PlayerState {
  readonly frame?: Frame;
  readonly guide?: Guide;
  readonly mode: 'paused' | 'playing' | 'seeking';
  readonly speed: number;
  /** The step that is shown, or is being sought. */
  readonly position: number;
  /** The last step that has been seen of this run. */
  readonly furthest: number;
  /** Why the URL cannot be run. */
  readonly problem?: string;
  /** Why an intervention was refused. */
  readonly notice?: string;
}

/** The longest that we simulate, in milliseconds, before yielding to the browser. */
const SLICE = 40;
const TICK = 50;

/** Plays, steps and rewinds a run, and keeps it in the URL. To go back is to replay from the start. */
export class Player {
  #state: PlayerState = { mode: 'paused', speed: 1, position: 0, furthest: 0 };
  readonly #listeners = new Set<() => void>();
  #settings = DEFAULTS;
  #interventions: readonly Intervention[] = [];
  #simulation: Simulation | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  readonly getState = (): PlayerState => this.#state;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  /** Loads the run that the address bar names. */
  load(): void {
    this.#attempt(() => {
      this.#discard();
      const scenario = parseScenario(location.search);
      const guide = 'guide' in scenario ? buildGuide(scenario.guide) : undefined;
      this.#settings = 'guide' in scenario ? CASES[scenario.guide].settings : scenario.settings;
      this.#interventions = 'guide' in scenario ? (guide?.interventions ?? []) : scenario.interventions;
      const furthest = guide?.stops.at(-1)?.at ?? 0;
      this.#state = { ...this.#state, guide, furthest, problem: undefined, notice: undefined };
      this.seek(scenario.at || (guide?.stops[0]?.at ?? 0));
    });
  }

  open(scenario: Scenario): void {
    history.pushState(null, '', formatScenario(scenario));
    this.load();
  }

  seek(step: number): void {
    this.#attempt(() => {
      const target = Math.max(0, step);
      if (target < (this.#simulation?.step ?? 0)) this.#discard();
      this.#simulation ??= new Simulation(this.#settings);
      if (this.#runTo(target)) this.#show('paused');
      else {
        const known = Math.max(this.#state.furthest, this.#simulation.step);
        this.#set({ mode: 'seeking', position: Math.min(target, known) });
        this.#timer = setTimeout(() => this.seek(target));
      }
    });
  }

  /** Stops by itself at the guide's next stop. */
  play(): void {
    if (this.#simulation?.isOver) this.seek(0);
    const from = this.#simulation?.step ?? 0;
    const limit = this.#state.guide?.stops.find(({ at }) => at > from)?.at ?? Number.POSITIVE_INFINITY;
    const { participants, replicas } = this.#settings;
    // Steps a second, so that a round trip takes about as long in a run of any size.
    const pace = Math.max(6, 0.6 * participants * replicas) * (this.#state.guide ? 1.5 : 1);
    const tick = (): void =>
      this.#attempt(() => {
        const simulation = this.#simulation as Simulation;
        const perTick = (pace * this.#state.speed * TICK) / 1000;
        const steps = Math.ceil(perTick);
        this.#runTo(Math.min(limit, simulation.step + steps));
        const goesOn = !simulation.isOver && simulation.step < limit;
        this.#show(goesOn ? 'playing' : 'paused');
        if (goesOn) this.#timer = setTimeout(tick, (TICK * steps) / perTick);
      });
    tick();
  }

  pause(): void {
    this.#attempt(() => this.#show('paused'));
  }

  setSpeed(speed: number): void {
    this.#set({ speed });
  }

  /** Drops all later interventions, and the guide, whose text would no longer be true. */
  act(action: Action): void {
    const { mode } = this.#state;
    const simulation = this.#simulation;
    if (!simulation || simulation.isOver || mode === 'seeking') return;
    const earlier = this.#interventions.filter(({ at }) => at < simulation.step);
    if (earlier.length >= MOST_INTERVENTIONS) {
      this.#set({ notice: `A run takes at most ${MOST_INTERVENTIONS} interventions. Rewind to make others.` });
      return;
    }
    this.#attempt(() => {
      this.#interventions = [...earlier, { ...action, at: simulation.step }];
      this.#state = { ...this.#state, guide: undefined, furthest: 0, notice: undefined };
      this.seek(simulation.step + 1);
      if (mode === 'playing') this.play();
    });
  }

  /** False if its slice of time ran out first. */
  #runTo(target: number): boolean {
    const simulation = this.#simulation as Simulation;
    const deadline = performance.now() + SLICE;
    while (simulation.step < target && !simulation.isOver) {
      simulation.advance(this.#interventions.find(({ at }) => at === simulation.step));
      if (performance.now() > deadline) break;
    }
    return simulation.step >= target || simulation.isOver;
  }

  #show(mode: PlayerState['mode']): void {
    const frame = this.#simulation?.frame();
    if (!frame) return;
    const { guide, furthest } = this.#state;
    const at = frame.step;
    this.#set({ mode, frame, position: at, furthest: Math.max(furthest, at) });
    if (mode !== 'paused') return;
    const query = formatScenario(
      guide ? { guide: guide.name, at } : { settings: this.#settings, interventions: this.#interventions, at },
    );
    try {
      history.replaceState(null, '', query);
    } catch {
      // Safari refuses more than a hundred in ten seconds, as when a key is held down. The next one catches up.
    }
  }

  #discard(): void {
    this.#simulation?.stop();
    this.#simulation = undefined;
  }

  /** Cancels any playing or seeking, runs the command, and shows its error if it throws. */
  #attempt(command: () => void): void {
    clearTimeout(this.#timer);
    try {
      command();
    } catch (error) {
      this.#discard();
      const problem = error instanceof Error ? error.message : String(error);
      this.#set({ mode: 'paused', frame: undefined, guide: undefined, problem });
    }
  }

  #set(change: Partial<PlayerState>): void {
    this.#state = { ...this.#state, ...change };
    for (const listener of this.#listeners) listener();
  }
}
