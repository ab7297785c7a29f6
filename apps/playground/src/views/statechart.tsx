import { memo, useEffect, useRef, useState } from 'react';
import type { ActorView } from '../model/actors';
import { type Box, chartOf, type Point } from '../model/chart';
import type { ProcessorView } from '../model/processors';
import { Button } from './button';
import { Panel } from './panel';

const HEIGHT = 400;
/** A chart that would have to shrink more than this to fit is scrolled instead, unless the user asks. */
const LEAST_SCALE = 0.85;

const isWithin = (path: string, ancestor: string): boolean => `${path}/`.startsWith(`${ancestor}/`);

function curve([first, ...rest]: readonly Point[]): string {
  const bends = rest.map(({ x, y }, index) => {
    const next = rest[index + 1];
    return next ? `Q${x} ${y} ${(x + next.x) / 2} ${(y + next.y) / 2}` : `L${x} ${y}`;
  });
  return `M${first?.x} ${first?.y}${bends.join('')}`;
}

/** `active` is one string, so that a chart is drawn again only when its states change. */
const Inside = memo(function Inside({ box, active }: { box: Box; active: string }) {
  const isActive = (id: string): boolean => active.split('\n').includes(id);
  return (
    <>
      {box.arrows.map(({ id, points, label, labelAt, title, sources }) => (
        <g key={id} className={sources.some(isActive) ? 'transition enabled' : 'transition'}>
          <title>{title}</title>
          <path d={curve(points)} markerEnd="url(#arrowhead)" />
          <text className="label" x={labelAt.x} y={labelAt.y + 3.5}>
            {label}
          </text>
        </g>
      ))}
      {box.boxes.map((inner) => {
        const { id, kind, x, y, width, height, label, description, boxes } = inner;
        const isLeaf = boxes.length === 0;
        const className = `box ${kind} ${isLeaf ? 'leaf' : 'compound'} ${isActive(id) ? 'active' : ''}`;
        return (
          <g key={id} className={className} transform={`translate(${x} ${y})`}>
            {description && <title>{description}</title>}
            <rect width={width} height={height} rx={kind === 'final' ? 13 : 6} />
            <text x={isLeaf ? width / 2 : 10} y={17}>
              {label}
            </text>
            {!isLeaf && <Inside box={inner} active={active} />}
          </g>
        );
      })}
    </>
  );
});

function Chart({ actor, width, fits }: { actor: ActorView; width: number; fits: boolean }) {
  const scroller = useRef<HTMLDivElement>(null);
  const chart = chartOf(actor.machine);
  const active = actor.active.join('\n');
  const scale = Math.min(
    1.15,
    Math.max(fits ? 0 : LEAST_SCALE, Math.min((width - 2) / chart.width, (HEIGHT - 2) / chart.height)),
  );
  useEffect(() => {
    const view = scroller.current as HTMLDivElement;
    const box = view.querySelector('.leaf.active')?.getBoundingClientRect();
    const own = view.getBoundingClientRect();
    if (!box) return;
    view.scrollBy((box.left + box.right - own.left - own.right) / 2, (box.top + box.bottom - own.top - own.bottom) / 2);
  }, [active, scale, width]);
  return (
    <div
      className="chart"
      ref={scroller}
      style={{ height: HEIGHT }}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys scroll it
      tabIndex={0}
      role="img"
      aria-label={`${actor.id} is in ${actor.state}`}
    >
      <svg
        viewBox={`0 0 ${chart.width} ${chart.height}`}
        width={Math.floor(chart.width * scale)}
        height={Math.floor(chart.height * scale)}
        aria-hidden="true"
      >
        <marker
          id="arrowhead"
          viewBox="0 0 8 8"
          refX={7}
          refY={4}
          markerWidth={7}
          markerHeight={7}
          markerUnits="userSpaceOnUse"
          orient="auto"
        >
          <path d="M0 0L8 4L0 8z" />
        </marker>
        <Inside box={chart} active={active} />
      </svg>
    </div>
  );
}

export function Statechart({ processor: { id, actors, state } }: { processor: ProcessorView }) {
  // An election's own chart only waits for this child.
  const [chosen, choose] = useState('election/leaderElect');
  const [fits, setFits] = useState(false);
  const shown = actors.findLast(({ path }) => isWithin(chosen, path)) ?? actors[0];
  const hint = (
    <Button aria-pressed={fits} onClick={() => setFits(!fits)}>
      Whole chart
    </Button>
  );
  return (
    <Panel title={`Statechart of ${id}`} hint={hint}>
      {(width) => (
        <div className={state === 'down' ? 'statechart stopped' : 'statechart'}>
          <div className="actors">
            {actors
              .filter(({ depth }) => depth === 0)
              .map((root) => (
                <ul key={root.path} aria-label={`Actors under ${root.id}`}>
                  {actors
                    .filter(({ path }) => isWithin(path, root.path))
                    .map((actor) => (
                      <li key={actor.path} style={{ paddingLeft: 12 * actor.depth }}>
                        <Button aria-pressed={actor === shown} onClick={() => choose(actor.path)}>
                          {actor.depth > 0 && '└ '}
                          <b>{actor.id}</b> {actor.state}
                        </Button>
                      </li>
                    ))}
                </ul>
              ))}
          </div>
          {shown ? (
            <Chart actor={shown} width={width} fits={fits} />
          ) : (
            <p className="empty chart" style={{ height: HEIGHT }}>
              {id} has not started yet.
            </p>
          )}
        </div>
      )}
    </Panel>
  );
}
