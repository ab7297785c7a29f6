import { describe, expect, it } from 'vitest';
import { placeOf } from '../src/cluster';
import { duration } from '../src/values';

describe('a cluster list', () => {
  const [a, b, c] = ['a', 'b', 'c'].map((id) => `${id}=ws://${id}.example:7001/elect`);

  it.each([
    `${a},${b},${c}`,
    `${a}\n${b}\n${c}\n`,
    `${a}\r\n${b}\r\n${c}\r\n`,
    `  ${a},\n  ${b},\n  ${c},\n`,
    `${a} ${b}\t${c}`,
    `${a}, ${b}\u00a0${c}`.replaceAll('=', ' = '),
    `${a},${b},${c}`.replaceAll('ws:', 'WS:'),
  ])('%j is three replicas', (cluster) => {
    const entries = Object.entries(placeOf({ cluster }).replicas).map(([id, address]) => `${id}=${new URL(address)}`);
    expect(entries).toEqual([a, b, c]);
  });

  it.each(['a,b,c', 'a b c', 'a,\nb,\nc,\n'])('%j is three with NATS', (cluster) => {
    expect(Object.keys(placeOf({ cluster, nats: 'nats://127.0.0.1' }).replicas)).toEqual(['a', 'b', 'c']);
  });

  it.each([`${a};${b}`, `${a}|${b}`, `${a}${b}`, `${a},,${c}`, `,${b}`])('%j is refused', (cluster) => {
    expect(() => placeOf({ cluster })).toThrow('the cluster list is malformed');
  });
});

describe('a duration', () => {
  it.each(
    Object.entries({
      '0': 0,
      '0s': 0,
      '23h': 82_800_000,
      '1d': 86_400_000,
      '500ms': 500,
      '1.5s': 1500,
      '5S': 5000,
      '5 s': 5000,
      ' 2 seconds ': 2000,
      '5M': 300_000,
    }),
  )('%j is %i ms', (text, ms) => expect(duration(text)).toBe(ms));

  it.each(['1m30s', '1m 30s', '1 min 30 sec', '0.025h'])('%j is 90 s', (text) => expect(duration(text)).toBe(90_000));

  it.each(['', '5', '-5s', '1,5s', '1m30', '1m30x', '5 parsecs', 's', '1e3', '1..5s'])('%j is refused', (text) => {
    expect(() => duration(text)).toThrow('such as 500ms');
  });
});
