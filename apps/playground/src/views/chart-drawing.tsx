import { memo } from 'react';
import type { Box, Point } from '../model/chart';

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

export function ChartDrawing({ chart, active }: { chart: Box; active: readonly string[] }) {
  return (
    <>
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
      <Inside box={chart} active={active.join('\n')} />
    </>
  );
}
