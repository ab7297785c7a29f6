export function quantile(samples: readonly number[], share: number): number {
  const sorted = samples.toSorted((a, b) => a - b);
  const at = (sorted.length - 1) * share;
  const [below, above] = [sorted[Math.floor(at)], sorted[Math.ceil(at)]];
  if (below === undefined || above === undefined) throw new Error('a measurement has no samples');
  return below + (above - below) * (at % 1);
}

export const median = (samples: readonly number[]): number => quantile(samples, 0.5);

export const highest = (samples: readonly number[]): number => Math.max(...samples);

/** A measured value, with the lowest and highest of its rounds. */
export interface Figure {
  readonly value: number;
  readonly low: number;
  readonly high: number;
}

/** `summary` of all the samples together, and its range over the rounds. */
export function figureOf(rounds: readonly (readonly number[])[], summary = median): Figure {
  const each = rounds.map((round) => summary(round));
  return { value: summary(rounds.flat()), low: Math.min(...each), high: Math.max(...each) };
}

export const single = (value: number): Figure => figureOf([[value]]);

/** Runs the subjects in turn, `rounds` times, each round starting one further on. Returns each one's rounds. */
export async function interleave<Name extends string, Subject, Result>(
  subjects: Record<Name, Subject>,
  rounds: number,
  run: (subject: Subject, round: number) => Promise<Result>,
): Promise<Record<Name, Result[]>> {
  const names = Object.keys(subjects) as Name[];
  const results = Object.fromEntries(names.map((name) => [name, [] as Result[]])) as Record<Name, Result[]>;
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < names.length; turn++) {
      const name = names[(round + turn) % names.length] as Name;
      results[name].push(await run(subjects[name], round));
    }
  }
  return results;
}

export const mapValues = <Name extends string, From, To>(record: Record<Name, From>, map: (value: From) => To) =>
  Object.fromEntries(Object.entries<From>(record).map(([name, value]) => [name, map(value)])) as Record<Name, To>;
