import type { Figure } from './claims';
import type { Estimate } from './measure';

const digits = (value: number, like: number): string =>
  value.toLocaleString('en', { maximumFractionDigits: like < 100 ? 1 : 0 });

export const cell = (value: Estimate | undefined): string =>
  value ? digits(value.mean, value.mean) + (value.error ? ` ± ${digits(value.error, value.mean)}` : '') : '';

export const table = ([head = [], ...rows]: (string | number)[][]): string =>
  [head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');

/** The numbers behind a plot, separated by tabs. */
export const numbersOf = ({ x, ks, runs, series }: Figure): string =>
  [
    [x.slice(x.lastIndexOf(', ') + 2), ...series.map(({ label }) => label), 'runs'],
    ...ks.map((k) => [k, ...series.map(({ at }) => cell(at(k))), runs(k)]),
  ]
    .map((row) => `${row.join('\t')}\n`)
    .join('');
