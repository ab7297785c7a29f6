import { describeEntry, describeMessage, type Entry } from '@xstate-elect/simulator';
import type { Frame } from '../model/frame';
import { formatTime } from '../model/text';
import { kindOf } from './network';
import { Panel } from './panel';

const ROWS = 12;
const ROW = 27;
const TOP = 26;
const GUTTER = 54;
const LANE = 36;
const OTHERS = '…';
/** Notes are bold. */
const LETTER_WIDTH = { message: 5.9, note: 7 };

/** Each of these only repeats another entry, or comes once for every processor. */
const OMITTED: readonly Entry['type'][] = ['sent', 'begun', 'crash', 'drifted'];

interface Props {
  readonly frame: Frame;
  readonly selected: string;
}

function subjectsOf(entry: Entry): string[] {
  if ('letter' in entry) return [entry.letter.from, entry.letter.to];
  const name = 'id' in entry ? entry.id : 'caller' in entry ? entry.caller : undefined;
  return name ? [name.replace(/~.*/, '')] : [];
}

/** The last entries, by their place in the log. With `only`, no message between two others. */
function latest({ log, logged }: Frame, only: string | undefined): [number, Entry][] {
  const rows: [number, Entry][] = [];
  for (let index = logged - 1; index >= 0 && rows.length < ROWS; index--) {
    const entry = log[index] as Entry;
    if (OMITTED.includes(entry.type)) continue;
    const subjects = subjectsOf(entry);
    if (!only || subjects.length === 0 || subjects.includes(only)) rows.unshift([index, entry]);
  }
  return rows;
}

/** The selected processor, those that it dealt with last, and one lane for the rest. */
function fewLanes(everyone: readonly string[], selected: string, entries: readonly Entry[], room: number): string[] {
  const peers = [...new Set(entries.toReversed().flatMap(subjectsOf))].filter((id) => id !== selected);
  const named = peers.length < room ? peers : peers.slice(0, room - 2);
  const rest = named.length < peers.length || named.length === 0 ? [OTHERS] : [];
  return [selected, ...everyone.filter((id) => named.includes(id)), ...rest];
}

function Drawing({ frame, selected, width }: Props & { width: number }) {
  const everyone = frame.processors.map(({ id }) => id);
  const room = Math.max(3, Math.floor((width - GUTTER) / LANE));
  const hasTooMany = everyone.length > room;
  const rows = latest(frame, hasTooMany ? selected : undefined);
  const lanes = hasTooMany
    ? fewLanes(
        everyone,
        selected,
        rows.map(([, entry]) => entry),
        room,
      )
    : everyone;
  const times = rows.map(([, { at }]) => formatTime(at));
  const xOf = (id: string): number =>
    GUTTER + ((lanes.indexOf(lanes.includes(id) ? id : OTHERS) + 0.5) * (width - GUTTER)) / lanes.length;
  const height = TOP + ROWS * ROW + 4;

  function label(text: string, middle: number, y: number, kind: keyof typeof LETTER_WIDTH, tone = '') {
    const most = Math.floor(Math.min(64, (width - GUTTER) / LETTER_WIDTH[kind]));
    const short = text.length > most ? `${text.slice(0, most - 1)}…` : text;
    const half = (short.length * LETTER_WIDTH[kind]) / 2;
    return (
      <text className={`${kind} ${tone}`} x={Math.max(GUTTER + half, Math.min(width - half, middle))} y={y}>
        {short}
      </text>
    );
  }

  function row(entry: Entry) {
    const [from, to] = subjectsOf(entry).map(xOf);
    if (!('letter' in entry) || from === undefined || to === undefined) {
      return label(describeEntry(entry), from ?? (GUTTER + width) / 2, 18, 'note', entry.type);
    }
    const way = Math.sign(to - from) || 1;
    const isLost = entry.type === 'dropped';
    const end = isLost ? (from + 3 * to) / 4 : to;
    const head = isLost ? 'm-4 -4l8 8m0 -8l-8 8' : `l${-7 * way} -4m0 8l${7 * way} -4`;
    return (
      <>
        <path className={`arrow ${isLost ? 'lost' : kindOf(entry.letter)}`} d={`M${from} 21H${end}${head}`} />
        {label(describeMessage(entry.letter.message), (from + to) / 2, 14, 'message')}
      </>
    );
  }

  return (
    <svg className="sequence" width={width} height={height} role="img" aria-label="The latest messages and events">
      {hasTooMany && <text className="tick" y={13}>{`${selected} only`}</text>}
      {lanes.map((id) => (
        <g key={id} className={id === selected ? 'lane mine' : 'lane'}>
          <text x={xOf(id)} y={13}>
            {id}
          </text>
          <line x1={xOf(id)} x2={xOf(id)} y1={20} y2={height} />
        </g>
      ))}
      {rows.map(([place, entry], index) => (
        <g key={place} className="row" transform={`translate(0 ${TOP + index * ROW})`}>
          <title>{describeEntry(entry)}</title>
          {times[index] !== times[index - 1] && (
            <text className="tick" y={20}>
              {times[index]}
            </text>
          )}
          {row(entry)}
        </g>
      ))}
    </svg>
  );
}

export function Sequence(props: Props) {
  return (
    <Panel title="Sequence" hint="newest at the bottom; × was lost">
      {(width) => <Drawing {...props} width={width} />}
    </Panel>
  );
}
