import { CASES } from './cases';
import type { Frame } from './frame';
import { buildGuide, type Guide, stopOf } from './guide';
import { type Action, type Intervention, MOST_INTERVENTIONS } from './interventions';
import { DEFAULTS, formatScenario, parseScenario, type Scenario, type Selection } from './scenario';
import { isHosting, shardsOf } from './settings';
import { Simulation } from './simulation';

export interface PlayerState {
  readonly frame?: Frame;
  readonly guide?: Guide;
  readonly mode: 'paused' | 'playing' | 'seeking';
  readonly speed: number;
  readonly selection: Selection;
  /** The step that is shown, or is being sought. */
  readonly position: number;
  /** The last step that has been seen of this run. */
  readonly furthest: number;
  /** Why the URL cannot be run. */
  readonly problem?: string;
  /** Why something that the user asked for was not done. */
  readonly notice?: string;
}

/** The longest that we simulate, in milliseconds, before yielding to the browser. */
const SLICE = 40;
const TICK = 50;

/** Plays, steps and rewinds a run, and keeps it in the URL. To go back is to replay from the start. */
export class Player {
  #state: PlayerState = { mode: 'paused', speed: 1, selection: {}, position: 0, furthest: 0 };
  readonly #listeners = new Set<() => void>();
  #settings = DEFAULTS;
  #interventions: readonly Intervention[] = [];
  #simulation: Simulation | undefined;
  /** The step that was last shown or loaded. */
  #shownStep = 0;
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
      const at = scenario.at ?? guide?.stops[0]?.at ?? 0;
      const stop = guide && stopOf(guide, at);
      const { processor = stop?.focus, machine = stop?.machine } = scenario.selection ?? {};
      const selection = { processor, machine };
      this.#state = { ...this.#state, guide, furthest, selection, problem: undefined, notice: undefined };
      this.#shownStep = at;
      this.seek(at);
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
    // Hosts send letters and checkpoints too, and keep a lease for each shard.
    const traffic = isHosting(this.#settings.procedure) ? 2 + shardsOf(this.#settings) / 2 : 1;
    // Steps a second, so that a round trip takes about as long in a run of any size.
    const pace = Math.max(6, 0.6 * participants * replicas) * traffic * (this.#state.guide ? 1.5 : 1);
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

  pause(notice?: string): void {
    this.#state = { ...this.#state, notice };
    this.#attempt(() => this.#show('paused'));
  }

  select(change: Selection): void {
    this.#set({ selection: { ...this.#state.selection, ...change } });
    if (this.#state.mode === 'paused') this.#updateAddress();
  }

  /** Opens what is on screen. The address bar lags behind this while the run plays. */
  link(): string {
    const { guide, selection, position: at } = this.#state;
    const run = guide ? { guide: guide.name } : { settings: this.#settings, interventions: this.#interventions };
    return new URL(formatScenario({ ...run, selection, at }), location.href).href;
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
    // Arriving at a stop selects what its text speaks of. The user may then select something else.
    const stop = at === this.#shownStep ? undefined : guide?.stops.find((one) => one.at === at);
    const selection = stop ? { processor: stop.focus, machine: stop.machine } : this.#state.selection;
    this.#shownStep = at;
    this.#set({ mode, frame, selection, position: at, furthest: Math.max(furthest, at) });
    if (mode === 'paused') this.#updateAddress();
  }

  #updateAddress(): void {
    try {
      history.replaceState(null, '', this.link());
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
