import { useEffect, useRef } from 'react';
import type { ProcessorView } from '../model/processors';
import { Button } from './button';
import { ChartViewer, chartHeight } from './chart-viewer';
import { Panel } from './panel';

/** An election's own chart only waits for this child. */
const DEFAULT_MACHINE = 'election/leaderElect';

const FROZEN = 'frozen in this state';
const CONDITIONS: Partial<Record<ProcessorView['state'], string>> = {
  down: 'crashed: nothing runs on it',
  paused: FROZEN,
  asleep: FROZEN,
};

const isWithin = (path: string, ancestor: string): boolean => `${path}/`.startsWith(`${ancestor}/`);

interface Props {
  readonly processor: ProcessorView;
  /** The path of the actor to show. If it is not running, its nearest ancestor is shown. */
  readonly machine: string | undefined;
  readonly onSelect: (machine: string) => void;
}

export function Statechart({ processor: { id, actors, state }, machine = DEFAULT_MACHINE, onSelect }: Props) {
  const shown = actors.findLast(({ path }) => isWithin(machine, path)) ?? actors[0];
  const list = useRef<HTMLDivElement>(null);
  // A host runs more machines than the list has room for. `scrollIntoView` would move the page too.
  useEffect(() => {
    const entry = shown?.path && id && list.current?.querySelector('[aria-pressed=true]');
    if (!entry || !list.current) return;
    const [inner, outer] = [entry.getBoundingClientRect(), list.current.getBoundingClientRect()];
    list.current.scrollTop += Math.max(0, inner.bottom - outer.bottom) + Math.min(0, inner.top - outer.top);
  }, [id, shown?.path]);
  const condition = CONDITIONS[state];
  const hint = condition && <b className={`condition ${state === 'down' ? 'down' : 'paused'}`}>{condition}</b>;
  return (
    <Panel title={`Statechart of ${id}`} hint={hint}>
      {(width) => (
        <div className={shown?.active.length === 0 ? 'statechart stopped' : 'statechart'}>
          <div className="actors" ref={list}>
            {actors
              .filter(({ depth }) => depth === 0)
              .map((root) => (
                <ul key={root.path} aria-label={`Actors under ${root.id}`}>
                  {actors
                    .filter(({ path }) => isWithin(path, root.path))
                    .map((actor) => (
                      <li key={actor.path} style={{ paddingLeft: 12 * actor.depth }}>
                        <Button aria-pressed={actor === shown} onClick={() => onSelect(actor.path)}>
                          {actor.depth > 0 && '└ '}
                          <b>{actor.id}</b> {actor.state}
                          {actor.context && `, count ${actor.context.count}`}
                        </Button>
                      </li>
                    ))}
                </ul>
              ))}
          </div>
          {shown ? (
            <ChartViewer processor={id} actor={shown} width={width} />
          ) : (
            <p className="empty chart" style={{ height: chartHeight(width) }}>
              {id} has not started yet.
            </p>
          )}
        </div>
      )}
    </Panel>
  );
}
