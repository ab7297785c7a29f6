import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, inject, it } from 'vitest';
import { row, textOf, writeTable } from '../src/harness/report';
import { figureOf, interleave, quantile, single } from '../src/harness/stats';
import { ROOT } from '../src/harness/testbed';

describe('the benchmark harness', () => {
  it('gives the median of all samples, and the range of the rounds', () => {
    expect(figureOf([[9, 1, 2], [10], [4]])).toEqual({ value: 4, low: 2, high: 10 });
    expect(quantile([10, 0, 20], 0.75)).toBe(15);
  });

  it('lets each subject go first in turn', async () => {
    let order = '';
    await interleave({ a: 'a', b: 'b', c: 'c' }, 3, async (name) => {
      order += name;
    });
    expect(order).toBe('abcbcacab');
  });

  it('shows targets in the terminal and only ratios on the page, where it replaces the rows that it ran', () => {
    const page = join(inject('scratch'), 'benchmarks.md');
    const figures = (ours) => ({ ours: single(ours), peer: single(4) });
    const take = (ours) => row('take', 'ms', figures(ours), ['≤', 0.5, 'peer']);
    writeFileSync(page, 'before\n<!-- results -->\n<!-- /results -->\nafter\n');
    writeTable(page, [take(1), row('rate', 'per second', figures(12), ['≥', 3, 'peer'])], 'With Node, etcd.');
    writeTable(page, [take(3)], 'With Node.');
    expect(readFileSync(page, 'utf8').split('\n')).toEqual([
      'before',
      '<!-- results -->',
      'With Node, etcd.',
      '',
      '| work | ours | beside it | ours ÷ that |',
      '|---|---|---|---|',
      '| take, ms | 3 | peer 4 | 0.75 × |',
      '| rate, per second | 12 | peer 4 | 3 × |',
      '<!-- /results -->',
      'after',
      '',
    ]);
    expect(textOf(take(3))).toContain('0.75 × peer, ≤ 0.5: missed');
    expect(textOf(take(2))).toContain('0.5 × peer, ≤ 0.5: met');
    writeTable(page, [take(3)], 'With Node.', true);
    expect(readFileSync(page, 'utf8')).not.toContain('rate');
  });

  it('adds the versions of a part of the run to those of the same machine', () => {
    const page = join(inject('scratch'), 'versions.md');
    writeFileSync(page, '<!-- results -->\nOn 2 cores, with Node 20.1, etcd 3.4.\n<!-- /results -->\n');
    writeTable(page, [], 'On 2 cores, with Node 20.2, PostgreSQL 15.1.');
    expect(readFileSync(page, 'utf8')).toContain('\nOn 2 cores, with Node 20.2, etcd 3.4, PostgreSQL 15.1.\n');
    writeTable(page, [], 'On 8 cores, with Node 20.2.');
    expect(readFileSync(page, 'utf8')).toContain('\nOn 8 cores, with Node 20.2.\n');
  });

  it('measures real processes and prints JSON', async () => {
    const words = ['--import', 'tsx', 'apps/bench/src/main.ts', '--quick', '--json', '--only', 'bundle', 'terms'];
    const { rows } = JSON.parse((await promisify(execFile)(process.execPath, words, { cwd: ROOT })).stdout);
    expect(rows.map(({ unit }) => unit)).toEqual(['kB gzipped', 'MB', 'MB', 'MB']);
    for (const { figures } of rows) expect(figures.ours.value).toBeGreaterThan(0);
  }, 180_000);
});
