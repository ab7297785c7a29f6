import type { Frame } from '../model/frame';
import { formatTime } from '../model/text';
import { Panel } from './panel';

const GUTTER = 34;
const AXIS = 20;
const SECOND = 1000;

/** When the processor was frozen or down. */
function outagesOf({ faults, now }: Frame, id: string) {
  const own = faults.filter((fault) => 'id' in fault && fault.id === id);
  return own.flatMap(({ type, at }, index) =>
    type === 'restarted' || type === 'resumed'
      ? []
      : { index, kind: type === 'crashed' ? 'crashed' : 'frozen', from: at, until: own[index + 1]?.at ?? now },
  );
}

function Drawing({ frame, width }: { frame: Frame; width: number }) {
  const { leases, now } = frame;
  const holders = [...new Set(leases.map(({ id }) => id))];
  const row = holders.length > 12 ? 16 : 26;
  const seconds = Math.max(3, Math.ceil(now / SECOND) + 1);
  const xOf = (time: number): number => GUTTER + ((width - GUTTER - 14) * time) / (seconds * SECOND);
  const span = (from: number, until: number) => ({ x: xOf(from), width: Math.max(0, xOf(until) - xOf(from)) });
  const bottom = Math.max(2, holders.length) * row + 2;
  const stride = Math.ceil(seconds / (width / 70));
  const ticks = Array.from({ length: Math.floor(seconds / stride) + 1 }, (_, index) => index * stride);
  return (
    <svg className="timeline" width={width} height={bottom + AXIS} role="img" aria-label="Who held a lease when">
      {ticks.map((second) => (
        <g key={second} className="lane">
          <line x1={xOf(second * SECOND)} x2={xOf(second * SECOND)} y2={bottom} />
          <text className="tick" x={xOf(second * SECOND)} y={bottom + 14}>{`${second} s`}</text>
        </g>
      ))}
      {holders.map((id, index) => (
        <g key={id} transform={`translate(0 ${index * row})`}>
          <text className="holder" y={row / 2 + 4}>
            {id}
          </text>
          {leases
            .filter((lease) => lease.id === id)
            .map(({ token, name, length, from, until }) => {
              const label = name === undefined ? `token ${token}` : `name ${name}`;
              const whole = span(from, until);
              return (
                <g key={from} className="lease" data-from={from} data-until={until}>
                  <title>{`${id} holds ${name === undefined ? '' : `name ${name} with `}token ${token} from ${formatTime(from)} to ${formatTime(until)}, with a lease of ${length} ms`}</title>
                  <rect className="granted" {...whole} y={2} height={row - 4} rx={3} />
                  <rect className="used" {...span(from, Math.min(until, now))} y={2} height={row - 4} rx={3} />
                  <text className="amount" x={whole.x + 5} y={row / 2 + 3}>
                    {whole.width > 52 ? label : whole.width > 16 && (name ?? token)}
                  </text>
                </g>
              );
            })}
          {outagesOf(frame, id).map(({ index, kind, from, until }) => (
            <rect key={index} className={`outage ${kind}`} {...span(from, until)} y={row - 5} height={4} />
          ))}
        </g>
      ))}
      <line className="now" x1={xOf(now)} x2={xOf(now)} y2={bottom + 3} />
    </svg>
  );
}

const LEGEND = { used: 'held', granted: 'granted', frozen: 'frozen', crashed: 'crashed' };

export function Timeline({ frame }: { frame: Frame }) {
  const legend = Object.entries(LEGEND).map(([kind, label]) => (
    <span key={kind}>
      <i className={`swatch ${kind}`} /> {label}
    </span>
  ));
  return (
    <Panel title="Leases" hint={legend}>
      {(width) => <Drawing frame={frame} width={width} />}
    </Panel>
  );
}
