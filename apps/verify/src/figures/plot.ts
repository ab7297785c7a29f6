import type { Figure, Series } from './claims';

const [WIDTH, HEIGHT] = [720, 340];
const [LEFT, RIGHT, TOP, BOTTOM] = [68, 540, 16, 290];

/** Told apart by readers with the common colour blindnesses too. */
const COLOURS = ['#d55e00', '#0072b2', '#009e73', '#cc79a7', '#e69f00'];
const FORMULA_DASHES = ['7 4', '2 4'];

const fixed = (value: number): string => value.toFixed(1);

const text = (x: number, y: number, words: string | number, anchor: string, more = ''): string =>
  `<text x="${fixed(x)}" y="${fixed(y)}" text-anchor="${anchor}"${more}>${words}</text>`;

const path = (points: readonly (readonly [number, number])[], style: string): string =>
  `<path d="M${points.map(([x, y]) => `${fixed(x)} ${fixed(y)}`).join('L')}" fill="none" ${style}/>`;

function ticksFor(values: readonly number[], isLog: boolean): number[] {
  const most = Math.max(...values);
  const ticks = [isLog ? 1 : 0];
  const step = [1, 2, 5, 10, 20, 50, 100].find((size) => most / size <= 7) ?? 200;
  for (let tick = ticks[0] as number; tick < most; ticks.push(tick)) {
    tick = isLog ? tick * (most > 1000 ? 10 : 4) : tick + step;
  }
  return ticks;
}

/** A line chart with k on a logarithmic axis, and a bar of one standard error each way. */
export function plot({ x: xLabel, y: yLabel, logY = false, ks, series }: Figure): string {
  const tops = series.flatMap(({ at }) => ks.flatMap((k) => at(k) ?? [])).map(({ mean, error = 0 }) => mean + error);
  const ticks = ticksFor(tops, logY);
  const scale = logY ? Math.log : (value: number): number => value;
  const y = (value: number): number => BOTTOM - ((BOTTOM - TOP) * scale(value)) / scale(ticks.at(-1) as number);
  const first = ks[0] as number;
  const x = (k: number): number => LEFT + ((RIGHT - LEFT) * Math.log(k / first)) / Math.log(Math.max(...ks) / first);

  function draw(one: Series, index: number): string[] {
    const colour = one.isFormula ? '#555' : COLOURS[index];
    const dashes = FORMULA_DASHES[series.filter(({ isFormula }) => isFormula).indexOf(one)];
    const stroke = `stroke="${colour}" stroke-width="${dashes ? 1.5 : 2}"${dashes ? ` stroke-dasharray="${dashes}"` : ''}`;
    const points = ks.flatMap((k) => [one.at(k) ?? []].flat().map((estimate) => ({ k, ...estimate })));
    const marks = points.flatMap(({ k, mean, error = 0 }) => [
      `<circle cx="${fixed(x(k))}" cy="${fixed(y(mean))}" r="3" fill="${colour}"/>`,
      `<path d="M${fixed(x(k))} ${fixed(y(mean - error))}V${fixed(y(mean + error))}" stroke="${colour}"/>`,
    ]);
    const row = TOP + 10 + 22 * index;
    return [
      path(
        points.map(({ k, mean }) => [x(k), y(mean)]),
        stroke,
      ),
      ...(dashes ? [] : marks),
      `<path d="M${RIGHT + 16} ${row}h24" ${stroke}/>`,
      text(RIGHT + 46, row + 4, one.label, 'start'),
    ];
  }

  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="12" fill="#222">`,
    `<title>${yLabel} against ${xLabel}</title>`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    ...ticks.flatMap((tick) => [
      `<path d="M${LEFT} ${fixed(y(tick))}H${RIGHT}" stroke="#ddd"/>`,
      text(LEFT - 8, y(tick) + 4, tick.toLocaleString('en', { notation: 'compact' }), 'end'),
    ]),
    ...ks.map((k) => text(x(k), BOTTOM + 18, k, 'middle')),
    text((LEFT + RIGHT) / 2, BOTTOM + 40, xLabel, 'middle'),
    text(-(TOP + BOTTOM) / 2, 18, yLabel, 'middle', ' transform="rotate(-90)"'),
    ...series.flatMap(draw),
    '</svg>\n',
  ].join('\n');
}
