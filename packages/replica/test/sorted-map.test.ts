import { stream } from '@xstate-elect/simulator';
import { expect, test } from 'vitest';
import { SortedMap } from '../src/sorted-map';

test('agrees with a map that is sorted afresh, as its chunks split and empty', () => {
  const random = stream(1, 'keys');
  const draw = () => Math.floor(random() * 8000).toString(36);
  const [map, model] = [new SortedMap(), new Map()];
  const inOrder = () => [...model].sort(([a], [b]) => (a < b ? -1 : 1));
  for (const dropped of [/^$/, /^[1-3]/, /^[^5]/, /./]) {
    for (const key of ['', ...Array.from({ length: 6000 }, draw)]) {
      const value = random();
      for (const one of [map, model]) one.set(key, value);
    }
    for (const [key] of inOrder()) if (dropped.test(key)) for (const one of [map, model]) one.delete(key);
    const [after, probes] = [draw(), Array.from({ length: 500 }, draw)];
    expect([map.size, ...map.after()]).toEqual([model.size, ...inOrder()]);
    expect([...map.after(after)]).toEqual(inOrder().filter(([key]) => key > after));
    expect(probes.map((key) => map.get(key))).toEqual(probes.map((key) => model.get(key)));
  }
});
