import type { Protocol } from '@xstate-elect/communicate';
import { check, checkKey, quote } from '@xstate-elect/communicate';
import type { AdversaryName } from '@xstate-elect/simulator';
import { adversaries, procedureNames } from '@xstate-elect/simulator';
import { type CaseName, caseNames } from './cases';
import { formatInterventions, type Intervention, parseInterventions } from './interventions';
import { HOSTINGS, type Settings } from './settings';

/** What the statechart panel shows. If the run has no such processor or machine, it shows the first. */
export interface Selection {
  readonly processor?: string;
  /** The path of one of its actors, such as `leadership/follow`. */
  readonly machine?: string;
}

/** All that a URL says. Without `at`, a run opens at its start, and a guided case at its first stop. */
export type Scenario = { readonly at?: number; readonly selection?: Selection } & (
  | { readonly settings: Settings; readonly interventions: readonly Intervention[] }
  | { readonly guide: CaseName }
);

export const DEFAULTS: Settings = {
  procedure: 'leadership',
  protocol: 'fast',
  adversary: 'fifo',
  participants: 5,
  replicas: 3,
  size: 0,
  key: 'scheduler',
  seed: 1,
};

export const CHOICES = {
  procedure: [...procedureNames, ...HOSTINGS],
  protocol: ['fast', 'paper'] as Protocol[],
  adversary: Object.keys(adversaries) as AdversaryName[],
};

export const RANGES = {
  participants: [1, 64],
  replicas: [1, 64],
  size: [0, 64],
  seed: [0, Number.MAX_SAFE_INTEGER],
  at: [0, 99_999_999],
} as const;

const LONGEST_PATH = 200;

const SETTINGS = Object.keys(DEFAULTS) as (keyof Settings)[];

function oneOf<Name extends string>(what: string, names: readonly Name[], text: string): Name {
  check(names.includes(text as Name), `the ${what} must be one of ${names.join(', ')}, not ${quote(text)}`);
  return text as Name;
}

function whole(what: keyof typeof RANGES, text: string): number {
  const [least, most] = RANGES[what];
  const value = /^\d+$/.test(text) ? Number(text) : Number.NaN;
  check(
    value >= least && value <= most,
    `"${what}" must be a whole number from ${least} to ${most}, not ${quote(text)}`,
  );
  return value;
}

/** Reads a URL's query or the form. What is absent has its default. */
export function parseSettings(source: { get(name: string): unknown }): Settings {
  const text = (name: keyof Settings): string => String(source.get(name) ?? DEFAULTS[name]);
  return {
    procedure: oneOf('procedure', CHOICES.procedure, text('procedure')),
    protocol: oneOf('protocol', CHOICES.protocol, text('protocol')),
    adversary: oneOf('adversary', CHOICES.adversary, text('adversary')),
    participants: whole('participants', text('participants')),
    replicas: whole('replicas', text('replicas')),
    size: whole('size', text('size')),
    key: checkKey('key', text('key')),
    seed: whole('seed', text('seed')),
  };
}

function parseSelection(query: URLSearchParams): Selection {
  const processor = query.get('select') ?? undefined;
  const machine = query.get('machine') ?? undefined;
  check(
    /^([pr]\d{1,2}|op)$/.test(processor ?? 'p0'),
    `"select" must be a processor, such as p0, not ${quote(processor ?? '')}`,
  );
  check((machine ?? '').length <= LONGEST_PATH, `"machine" must be at most ${LONGEST_PATH} characters long`);
  return { processor, machine };
}

export function parseScenario(search: string): Scenario {
  const query = new URLSearchParams(search);
  const guide = query.get('case');
  const known = [...(guide === null ? [...SETTINGS, 'do'] : []), 'case', 'select', 'machine', 'at'];
  for (const name of query.keys()) oneOf('name of a parameter', known, name);
  const step = query.get('at');
  const view = { at: step === null ? undefined : whole('at', step), selection: parseSelection(query) };
  if (guide !== null) return { guide: oneOf('case', caseNames, guide), ...view };
  return { settings: parseSettings(query), interventions: parseInterventions(query.get('do') ?? ''), ...view };
}

/** Writes out the defaults too, so that a link outlasts a change of them. */
export function formatScenario(scenario: Scenario): string {
  const query = new URLSearchParams();
  if ('guide' in scenario) query.set('case', scenario.guide);
  else {
    for (const name of SETTINGS) query.set(name, String(scenario.settings[name]));
    if (scenario.interventions.length > 0) query.set('do', formatInterventions(scenario.interventions));
  }
  const { at, selection } = scenario;
  if (selection?.processor) query.set('select', selection.processor);
  if (selection?.machine) query.set('machine', selection.machine);
  if (at !== undefined) query.set('at', String(at));
  return `?${query}`;
}
