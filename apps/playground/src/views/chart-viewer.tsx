import { select } from 'd3-selection';
import { type D3ZoomEvent, zoom, zoomTransform } from 'd3-zoom';
import { type KeyboardEvent, useLayoutEffect, useRef, useState } from 'react';
import type { ActorView } from '../model/actors';
import { activeCentreOf, chartOf } from '../model/chart';
import { Button } from './button';
import { ChartDrawing } from './chart-drawing';

/** A chart opens at this scale or larger, so that its labels can be read. */
const READABLE_SCALE = 0.9;
const LARGEST_OPENING_SCALE = 1.15;
const LARGEST_SCALE = 3;
const ZOOM_STEP = 1.5;
/** In pixels. */
const PAN_STEP = 60;
/** An active state whose centre is nearer to an edge than this counts as out of view. */
const MARGIN = 30;

const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** The wheel by itself scrolls the page. A pinch on a trackpad arrives as the wheel with Ctrl. */
const startsGesture = (event: MouseEvent): boolean =>
  event.type === 'wheel' ? event.ctrlKey || event.metaKey : !event.button;

/** Limited, since one notch of a mouse's wheel is many times a step of a trackpad. */
const wheelDelta = ({ deltaY }: WheelEvent): number => Math.max(-0.3, Math.min(0.3, -deltaY / 70));

interface Props {
  readonly processor: string;
  readonly actor: ActorView;
  readonly width: number;
}

export const chartHeight = (width: number): number => Math.max(260, Math.min(400, Math.round(0.75 * width)));

/** A chart that can be zoomed and panned, and that keeps its active state in view. */
export function ChartViewer({ processor, actor, width }: Props) {
  const element = useRef<HTMLDivElement>(null);
  const [behaviour] = useState(() =>
    zoom<HTMLDivElement, unknown>().filter(startsGesture).wheelDelta(wheelDelta).duration(0).touchable(true),
  );
  const [view, setView] = useState({ x: 0, y: 0, k: 1 });
  const isDragging = useRef(false);
  const chart = chartOf(actor.machine);
  const height = chartHeight(width);
  const wholeScale = Math.min(LARGEST_OPENING_SCALE, width / chart.width, height / chart.height);
  const openingScale = Math.max(READABLE_SCALE, wholeScale);
  const { x, y } = activeCentreOf(chart, actor.active) ?? {};
  const target = () => select(element.current as HTMLDivElement);

  /** Where the active state is on screen, if it is in view. */
  function activePoint(): [number, number] | undefined {
    if (x === undefined || y === undefined) return undefined;
    const [left, top] = zoomTransform(element.current as HTMLDivElement).apply([x, y]);
    return Math.min(left, top, width - left, height - top) > MARGIN ? [left, top] : undefined;
  }

  const centre = (): void => behaviour.translateTo(target(), x ?? chart.width / 2, y ?? chart.height / 2);
  const zoomBy = (factor: number): void => behaviour.scaleBy(target(), factor, activePoint());

  function showAt(scale: number): void {
    behaviour.scaleTo(target(), scale);
    centre();
  }

  useLayoutEffect(() => {
    behaviour
      .extent([
        [0, 0],
        [width, height],
      ])
      .translateExtent([
        [0, 0],
        [chart.width, chart.height],
      ])
      .scaleExtent([wholeScale, LARGEST_SCALE])
      .on('zoom', ({ transform }: D3ZoomEvent<HTMLDivElement, unknown>) => setView(transform))
      .on('start end', ({ type, sourceEvent }: D3ZoomEvent<HTMLDivElement, unknown>) => {
        isDragging.current = type === 'start' && Boolean(sourceEvent);
      });
    target().call(behaviour);
    showAt(openingScale);
  }, [chart, width]);

  useLayoutEffect(() => {
    if (x !== undefined && !isDragging.current && !activePoint()) centre();
  }, [processor, x, y]);

  function onKeyDown(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const arrow = ARROWS[event.key];
    if (arrow) behaviour.translateBy(target(), (arrow[0] * PAN_STEP) / view.k, (arrow[1] * PAN_STEP) / view.k);
    else if (event.key === '+' || event.key === '=') zoomBy(ZOOM_STEP);
    else if (event.key === '-') zoomBy(1 / ZOOM_STEP);
    else return;
    event.preventDefault();
  }

  const isWhole = view.k <= wholeScale;
  return (
    <>
      <div
        className="chart"
        ref={element}
        style={{ height }}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: keys zoom and pan it
        tabIndex={0}
        role="img"
        aria-label={`${actor.id} is ${actor.active.length > 0 ? 'in ' : ''}${actor.state}`}
        onKeyDown={onKeyDown}
      >
        <svg width={width} height={height} aria-hidden="true">
          <g transform={`translate(${view.x} ${view.y}) scale(${view.k})`}>
            <ChartDrawing chart={chart} active={actor.active} />
          </g>
        </svg>
      </div>
      <div className="zoom">
        <span className="for-mouse">Drag to pan. Ctrl and the wheel zoom.</span>
        <span className="for-touch">Drag or pinch</span>
        <Button aria-label="Zoom out" title="Zoom out (-)" disabled={isWhole} onClick={() => zoomBy(1 / ZOOM_STEP)}>
          −
        </Button>
        <Button
          aria-label="Zoom in"
          title="Zoom in (+)"
          disabled={view.k >= LARGEST_SCALE}
          onClick={() => zoomBy(ZOOM_STEP)}
        >
          +
        </Button>
        <Button aria-pressed={isWhole} onClick={() => showAt(isWhole ? openingScale : wholeScale)}>
          Whole chart
        </Button>
      </div>
    </>
  );
}
