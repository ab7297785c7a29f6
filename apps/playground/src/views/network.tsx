import type { ReactNode } from 'react';
import type { Point } from '../model/chart';
import type { Flight, Frame } from '../model/frame';
import type { ProcessorView } from '../model/processors';
import { Panel } from './panel';

/** More dots than this cannot be told apart. The selected processor's are drawn first. */
const MOST_DRAWN = 160;
const MOST_WIRES = 48;
const LABEL = 22;
const CHANNEL = 92;

interface Props {
  readonly frame: Frame;
  readonly selected: string;
  readonly onSelect: (id: string) => void;
  /** A processor was tapped or clicked, and not reached by a key. */
  readonly onTap: () => void;
  /** Above the drawing, so that on a phone it does not part the processors from their chart. */
  readonly heading: ReactNode;
  readonly children: ReactNode;
}

/** Rows of equal length, centred, from `top` down. `port` is where a processor's messages enter the channel. */
function arrange(group: readonly ProcessorView[], width: number, top: number, channel: 'above' | 'below') {
  const isDense = group.length > 3 * Math.floor(width / 60);
  const [least, rowHeight] = isDense ? [34, 36] : [60, 66];
  const rows = Math.ceil(group.length / Math.floor(width / least));
  const perRow = Math.ceil(group.length / rows);
  const cell = Math.min(120, width / perRow);
  const bottom = top + rows * rowHeight;
  const spots = group.map((processor, index) => {
    const row = Math.floor(index / perRow);
    const inRow = Math.min(perRow, group.length - row * perRow);
    const x = width / 2 + ((index % perRow) - (inRow - 1) / 2) * cell;
    // A row that is not next to the channel reaches it between two columns.
    const aside = row === (channel === 'above' ? 0 : rows - 1) ? 0 : (x < width / 2 ? cell : -cell) / 2;
    const port = { x: x + aside, y: channel === 'above' ? top : bottom + 2 };
    return { processor, isDense, port, x, y: top + row * rowHeight + (isDense ? 18 : 24) };
  });
  return { spots, bottom };
}

export const touches = ({ letter }: Flight, id: string): boolean => letter.from === id || letter.to === id;

const CHANGING = ['introduce', 'prepare', 'pull'];

/** Whether it serves to find, decide or take over a list. A reply does not say what it answers. */
function isOfChange(message: Flight['letter']['message']): boolean {
  if (message.type !== 'request') return message.type === 'list';
  const { op = '' } = message.body as { op?: string };
  return message.space === 'succession' || (message.space === 'cluster' && CHANGING.includes(op));
}

export function kindOf({ message }: Flight['letter']): string {
  if (isOfChange(message)) return 'change';
  if (message.type !== 'reply') return message.type === 'request' ? 'request' : 'reply';
  return message.verdict === 'ok' ? 'reply' : 'refusal';
}

function Dot({ flight: { letter, progress, heldBy }, from, to }: { flight: Flight; from: Point; to: Point }) {
  const along = 0.06 + 0.88 * progress;
  // From one replica to another, it arches through the channel.
  const rise = from.y === to.y ? 3 * CHANNEL * along * (1 - along) : 0;
  const transform = `translate(${from.x + (to.x - from.x) * along}px, ${from.y + (to.y - from.y) * along - rise}px)`;
  return <circle r={3.5} className={`dot ${kindOf(letter)} ${heldBy ? 'held' : ''}`} style={{ transform }} />;
}

function Drawing({ frame, selected, onSelect, onTap, width }: Omit<Props, 'heading' | 'children'> & { width: number }) {
  const { processors, flights } = frame;
  const guests = processors.filter(({ isReplica }) => !isReplica);
  const replicas = processors.filter(({ isReplica }) => isReplica);

  const upper = arrange(guests, width, guests.length > 0 ? LABEL : 0, 'below');
  const lower = arrange(replicas, width, upper.bottom + CHANNEL, 'above');
  const spots = new Map([...upper.spots, ...lower.spots].map((spot) => [spot.processor.id, spot]));
  const pairs = upper.spots.flatMap((a) => lower.spots.map((b) => [a, b] as const));
  const isMine = (pair: (typeof pairs)[number]): boolean => pair.some(({ processor }) => processor.id === selected);
  const wires = (pairs.length > MOST_WIRES ? pairs.filter(isMine) : pairs).filter(
    ([a, b]) => a.processor.side === b.processor.side,
  );
  const others = flights.filter((flight) => !touches(flight, selected));
  const stride = Math.ceil(flights.length / MOST_DRAWN);
  const drawn = [
    ...flights.filter((flight) => touches(flight, selected)).slice(0, MOST_DRAWN),
    ...others.filter(({ letter }) => letter.id % (2 * stride - 1) === 0),
  ].sort((a, b) => a.letter.id - b.letter.id);
  const own = spots.get(selected);
  const height = lower.bottom + LABEL;
  const doubles = replicas.some(({ isParticipant }) => isParticipant);
  return (
    <div className="network" role="radiogroup" aria-label="Selected processor" style={{ height }}>
      <svg width={width} height={height} aria-hidden="true">
        {guests.length > 0 && (
          <text className="row-label" x={width / 2} y={11}>
            Participants compete
          </text>
        )}
        <text className="row-label" x={width / 2} y={height - 4}>
          {doubles ? 'Replicas vote, and here some compete too' : 'Replicas vote'}
        </text>
        {own && own.port.x !== own.x && (
          <path className="wire mine" d={`M${own.x} ${own.y}H${own.port.x}V${own.port.y}`} />
        )}
        {wires.map(([a, b]) => (
          <line
            key={a.processor.id + b.processor.id}
            className={isMine([a, b]) ? 'wire mine' : 'wire'}
            x1={a.port.x}
            y1={a.port.y}
            x2={b.port.x}
            y2={b.port.y}
          />
        ))}
        {drawn.map((flight) => {
          const [from, to] = [spots.get(flight.letter.from), spots.get(flight.letter.to)];
          return from && to && <Dot key={flight.letter.id} flight={flight} from={from.port} to={to.port} />;
        })}
      </svg>
      {[...spots.values()].map(({ processor: { id, tone, caption, isReplica, side, coin }, isDense, x, y }) => {
        const name = [id, caption, side > 0 && 'cut off', coin && `flipped ${coin}`].filter(Boolean).join(', ');
        const classes = ['node', tone, isReplica && 'replica', isDense && 'dense', side > 0 && 'cut'];
        return (
          <label key={id} className={classes.filter(Boolean).join(' ')} style={{ left: x, top: y }} title={name}>
            <input
              type="radio"
              name="processor"
              aria-label={name}
              checked={id === selected}
              onChange={() => onSelect(id)}
              onClick={({ detail }) => detail > 0 && onTap()}
            />
            <span className="body">{id}</span>
            {coin && <span className={`coin ${coin}`}>{coin === 'high' ? 'H' : 'L'}</span>}
            <span className="caption">{side > 0 ? `✂ ${caption}` : caption}</span>
          </label>
        );
      })}
    </div>
  );
}

const LEGEND = {
  request: 'request',
  reply: 'reply',
  refusal: 'declined',
  change: 'list change',
  'request held': 'held back',
};

export function Network({ heading, children, ...props }: Props) {
  const legend = Object.entries(LEGEND).map(([kind, label]) => (
    <span key={kind}>
      <i className={`dot ${kind}`} /> {label}
    </span>
  ));
  return (
    <Panel title="Processors" hint={legend}>
      {(width) => (
        <>
          {heading}
          <Drawing {...props} width={width} />
          {children}
        </>
      )}
    </Panel>
  );
}
