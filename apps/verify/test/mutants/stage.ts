import { linkOf } from '@xstate-elect/communicate';
import { processorMachine } from '@xstate-elect/leadership';
import { startRun, stepOf } from '@xstate-elect/simulator';

const NEVER = 1e9;
export const HELD = Number.POSITIVE_INFINITY;
export const LOST = [];

/** What a letter asks, such as `renew`, `claim` or `close`. A reply is just `reply`. */
function kindOf({ message: { type, body } }) {
  if (type !== 'request') return type;
  return body.slot ? stepOf(body).kind : (body.op ?? 'tombstone');
}

/** `from`, `to` and `kind` each list what they allow, as in `{ from: 'p0', to: 'r0 r1', kind: 'renew' }`. */
function fits(letter, pattern) {
  const facts = { from: letter.from, to: letter.to, kind: kindOf(letter) };
  return Object.entries(pattern).every(([what, allowed]) => allowed.split(' ').includes(facts[what]));
}

/** A simulated run that a schedule directs. Letters take 1 ms until it says otherwise. */
export class Stage {
  /** More options for a processor's next start, by id. */
  options = {};
  letters = [];
  #rules = [];
  #missed = [];

  constructor({ layout, ...setting }, seed) {
    const route = (letter) => {
      this.letters.push(letter);
      return this.#fateOf(letter);
    };
    const processor = Object.create(processorMachine);
    processor.getInitialSnapshot = (scope, input) =>
      processorMachine.getInitialSnapshot(scope, { ...input, ...this.options[input.id] });
    const adversary = { arrange: () => layout ?? {}, play: () => ({ route, startAt: () => NEVER, calmAt: NEVER }) };
    this.run = startRun({ ...setting, seed, processor, adversary });
    this.world = this.run.world;
  }

  /** Gives matching letters this fate from now on. Returns a function that ends the rule and lets its held ones go. */
  route(pattern, fate) {
    const rule = { pattern, fate };
    this.#rules.unshift(rule);
    return () => {
      this.#rules = this.#rules.filter((other) => other !== rule);
      for (const letter of this.#waiting(pattern)) if (this.#fateOf(letter) !== HELD) this.world.delay(letter, 1);
    };
  }

  /** Starts participants whose letters, both ways, move only when they are told to. Returns what frees them. */
  direct(...ids) {
    const ends = [this.route({ from: ids.join(' ') }, HELD), this.route({ to: ids.join(' ') }, HELD)];
    for (const id of ids) this.begin(id);
    return () => ends.map((end) => end());
  }

  begin(id) {
    this.run.begin(id);
    this.wait(0);
  }

  /** Its next coins. */
  coins(id, ...sides) {
    const { settings } = linkOf(this.world.host(id).processor);
    const { random } = settings;
    settings.random = () => ({ high: 0, low: 0.999 })[sides.shift()] ?? random();
  }

  /** Its open request reaches these replicas, and no reply is heard. */
  write(id, replicas) {
    const { message } = this.#lastCall(id);
    for (const letter of this.#waiting({ from: id, to: replicas })) {
      if (letter.message === message) this.world.deliver(letter);
    }
  }

  /** Its open request reaches these replicas in turn, and their replies are heard, until it needs no more. */
  call(id, replicas) {
    const { message } = this.#lastCall(id);
    for (const replica of replicas.split(' ')) {
      if (this.#lastCall(id).message !== message) return;
      this.write(id, replica);
      for (const letter of this.#waiting({ from: replica, to: id })) {
        if (letter.message.call === message.call) this.world.deliver(letter);
      }
    }
  }

  /** Each of them makes one call in turn, so many times. */
  calls(ids, replicas, times) {
    for (let time = 0; time < times; time++) for (const id of ids.split(' ')) this.call(id, replicas);
  }

  finish(id, replicas) {
    this.calls(id, replicas, 40);
  }

  /** Delivers a copy of each of these letters now. */
  repeat(letters) {
    for (const letter of letters) this.world.deliver(this.world.duplicate(letter));
  }

  sent(pattern) {
    return this.letters.filter((letter) => fits(letter, pattern));
  }

  wait(ms) {
    this.world.advance(ms);
  }

  /** Runs until `holds`, for at most `ms`. Returns whether it came to hold. */
  until(holds, ms = 5000) {
    const end = this.world.now + ms;
    while (!holds() && this.world.nextAt <= end) this.world.step();
    return Boolean(holds());
  }

  /** A rule that a history cannot show, such as a bound on time. */
  demand(rule, holds) {
    if (!holds) this.#missed.push(rule);
  }

  /** Ends the run, by default after a calm in which all must finish. Returns the rules that were broken. */
  judge({ calm = true } = {}) {
    if (calm) this.run.calm();
    const { violations } = calm ? this.run.finish() : this.run.stop();
    return [...new Set([...violations.map(({ rule }) => rule), ...this.#missed])];
  }

  #fateOf(letter) {
    return this.#rules.find(({ pattern }) => fits(letter, pattern))?.fate ?? 1;
  }

  #waiting(pattern) {
    return [...this.world.inFlight].filter((letter) => letter.due === HELD && fits(letter, pattern));
  }

  #lastCall(id) {
    return this.letters.findLast(({ from, message }) => from === id && message.call) ?? {};
  }
}

/** A seed picks what a schedule leaves open: unscripted coins, a job's grace and wind-down, what a crash keeps. */
const SEEDS = [1, 2, 3, 4];

/**
 * A check: it yields the broken rules of each of its runs. `setting` is the simulator's options, with `layout`,
 * `calm: false` for a run that cannot recover, and `excuses` for rules that it breaks by design.
 */
export const schedule = ({ calm, excuses = [], ...setting }, play) =>
  function* () {
    for (const seed of SEEDS) {
      const stage = new Stage(setting, seed);
      try {
        play(stage, stage.world);
        yield stage.judge({ calm }).filter((rule) => !excuses.includes(rule));
      } finally {
        stage.run.stop();
      }
    }
  };
