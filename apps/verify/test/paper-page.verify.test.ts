import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { figures } from '../src/figures/claims';
import { numbersOf } from '../src/figures/table';

const read = (path) => readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8');
const page = read('docs/paper.md');

/** The cells of each row, without the heading. */
const rowsIn = (text) =>
  [...text.matchAll(/^\|(.*)\|$/gm)].slice(2).map(([, row]) => row.split('|').map((cell) => cell.trim()));

const between = (open, close) => page.split(open)[1].split(close)[0];

test('every test that the page names for a claim exists', () => {
  const tests = read('packages/simulator/test/paper.verify.test.ts');
  const named = rowsIn(between('## Claims', '\n## ')).map((cells) => cells.at(-1));
  expect(named).not.toEqual([]);
  expect(named.filter((name) => !tests.includes(`'${name}`))).toEqual([]);
});

// `npm run figures` mends a failure. The larger sizes take minutes, and most changes show in this one too.
test.each(figures)('the figure $name is up to date at k = 4', { timeout: 300_000 }, (figure) => {
  const file = `figures/${figure.name}.tsv`;
  expect(between(`<!-- figure: ${figure.name} -->`, '<!-- end -->')).toContain(file);
  const [head, ...rows] = read(`docs/${file}`).split(/^/m);
  expect(head + rows.find((row) => row.startsWith('4\t'))).toBe(numbersOf({ ...figure, ks: [4] }));
});
