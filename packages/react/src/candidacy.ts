import { ProcessorStoppedError } from '@xstate-elect/communicate';
import { type Leader, type LeadOptions, lead, type Term, watchLeader } from '@xstate-elect/leadership';
import type { Processor } from '@xstate-elect/processor';

export interface CandidacyState {
  readonly token: number | null;
  readonly leader: Leader | null;
  readonly failure?: { readonly error: unknown };
}

export const FOLLOWING: CandidacyState = { token: null, leader: null };

/** Whether a component wants to lead. It outlasts a change of options. */
export class Intent {
  stands = true;
  onChange: (() => void) | undefined;
  readonly resign = (): void => this.#set(false);
  readonly campaign = (): void => this.#set(true);

  #set(stands: boolean): void {
    this.stands = stands;
    this.onChange?.();
  }
}

/** One component's part in a key's leadership, as a store for React. It campaigns while it has a subscriber. */
export class Candidacy {
  readonly #processor: Processor;
  readonly #options: LeadOptions;
  readonly #intent: Intent;
  #state = FOLLOWING;
  #listener: (() => void) | undefined;
  #campaign: AbortController | undefined;
  #unwatch: (() => void) | undefined;
  /** Settles when the effects that were run for the current term have been cleaned up. */
  #effects: Promise<void> | undefined;

  constructor(processor: Processor, options: LeadOptions, intent: Intent) {
    this.#intent = intent;
    this.#processor = processor;
    this.#options = options;
  }

  readonly read = (): CandidacyState => this.#state;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listener = listener;
    this.#intent.onChange = () => this.#adjust();
    this.#adjustSoon();
    return () => {
      this.#listener = undefined;
      this.#adjustSoon();
    };
  };

  /** The effect of a render as the leader. The term is not released until its clean-up has run. */
  holdEffects(): () => void {
    let done = (): void => {};
    this.#effects = new Promise((resolve) => {
      done = resolve;
    });
    return done;
  }

  /** StrictMode unmounts and mounts again within one task, which then changes nothing. */
  #adjustSoon(): void {
    queueMicrotask(() => this.#adjust());
  }

  #adjust(): void {
    if (!this.#listener || !this.#intent.stands) {
      this.#campaign?.abort();
      this.#campaign = undefined;
    }
    if (!this.#listener) {
      this.#unwatch?.();
      this.#unwatch = undefined;
      this.#update({ leader: null });
      return;
    }
    try {
      this.#unwatch ??= watchLeader(this.#processor, this.#options, (leader) => this.#update({ leader }));
      if (this.#intent.stands) this.#campaign ??= this.#run();
    } catch (error) {
      this.#end(error);
    }
  }

  #run(): AbortController {
    const campaign = new AbortController();
    const { signal } = campaign;
    lead(this.#processor, { ...this.#options, signal }, (term) => this.#serve(term)).catch((error) => {
      if (!signal.aborted) this.#end(error);
    });
    return campaign;
  }

  #serve({ token, signal }: Term): Promise<void> {
    return new Promise((resolve) => {
      signal.addEventListener('abort', () => {
        this.#update({ token: null });
        resolve(this.#effects);
      });
      this.#update({ token });
    });
  }

  #end(error: unknown): void {
    this.#update(error instanceof ProcessorStoppedError ? FOLLOWING : { ...FOLLOWING, failure: { error } });
  }

  #update(change: Partial<CandidacyState>): void {
    this.#state = { ...this.#state, ...change };
    this.#listener?.();
  }
}
