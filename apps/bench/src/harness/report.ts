import { readFileSync, writeFileSync } from 'node:fs';
import type { Figure } from './stats';

export interface Verdict {
  readonly value: number;
  /** What `value` is a multiple of, if it is a ratio. */
  readonly of?: string;
  readonly bound: '≤' | '≥';
  readonly target: number;
  readonly met: boolean;
}

export interface Row {
  readonly work: string;
  readonly unit: string;
  /** By subject. `ours` is the one that is judged. */
  readonly figures: Readonly<Record<string, Figure> & { ours: Figure }>;
  readonly verdicts: readonly Verdict[];
}

/** A bound on our figure: a multiple of another subject's figure or of a named amount, or else absolute. */
export type Goal = readonly [bound: '≤' | '≥', target: number, of?: string, amount?: number];

export function row(work: string, unit: string, figures: Row['figures'], ...goals: Goal[]): Row {
  const verdicts = goals.map(([bound, target, of, amount]): Verdict => {
    const value = figures.ours.value / (of ? (amount ?? figures[of]?.value ?? Number.NaN) : 1);
    return { value, of, bound, target, met: bound === '≤' ? value <= target : value >= target };
  });
  return { work, unit, figures, verdicts };
}

const number = (value: number): string => value.toLocaleString('en-US', { maximumSignificantDigits: 3 });

const figure = ({ value, low, high }: Figure): string =>
  low === high ? number(value) : `${number(value)} (${number(low)}–${number(high)})`;

const verdict = ({ value, of, bound, target, met }: Verdict): string =>
  `${of ? `${number(value)} × ${of}, ` : ''}${bound} ${target}: ${met ? 'met' : 'missed'}`;

/** For a terminal: the row's work, and below it the figures and how ours did against each target. */
export function textOf({ work, unit, figures, verdicts }: Row): string {
  const lines = Object.entries(figures).map(([name, one]) => `${name} ${figure(one)}`);
  return [`${work}, ${unit}`, ...lines, ...verdicts.map(verdict)].join('\n    ');
}

/** For the page, which has figures and ratios but no targets. */
function lineOf({ work, unit, figures: { ours, ...others } }: Row): string {
  const beside = Object.entries(others).map(([name, other]) => `${name} ${figure(other)}`);
  const ratios = Object.values(others).map((other) => `${number(ours.value / other.value)} ×`);
  return `| ${work}, ${unit} | ${figure(ours)} | ${beside.join('<br>')} | ${ratios.join('<br>')} |`;
}

const START = '<!-- results -->';
const END = '<!-- /results -->';
const HEAD = ['| work | ours | beside it | ours ÷ that |', '|---|---|---|---|'];

/** A part of the run knows only the versions of what it used. On the same machine, the others stay. */
function mergeCaptions(old: string, machine: string): string {
  const partsOf = (caption: string): string[] => caption.slice(0, -1).split(', ');
  if (partsOf(old)[0] !== partsOf(machine)[0]) return machine;
  const byName = new Map([old, machine].flatMap(partsOf).map((part) => [part.replace(/ [\d.]+$/, ''), part]));
  return `${[...byName.values()].join(', ')}.`;
}

/** Puts the rows in the page's table. After a part of the run, the other rows stay as they are. */
export function writeTable(path: string, rows: readonly Row[], machine: string, isWhole = false): void {
  const page = readFileSync(path, 'utf8');
  const [from, to] = [page.indexOf(START) + START.length, page.indexOf(END)];
  if (from < START.length || to < from) throw new Error(`${path} has no ${START} section`);
  const lines = page.slice(from, to).split('\n');
  const old = isWhole ? [] : lines.filter((line) => line.startsWith('|')).slice(HEAD.length);
  const table = new Map([...old, ...rows.map(lineOf)].map((line) => [line.split('|')[1], line]));
  const caption = isWhole ? machine : mergeCaptions(lines[1] ?? '', machine);
  writeFileSync(path, [page.slice(0, from), caption, '', ...HEAD, ...table.values(), page.slice(to)].join('\n'));
}
