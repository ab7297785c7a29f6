import { useRef } from 'react';
import type { Frame } from '../model/frame';
import type { Action } from '../model/interventions';
import type { ProcessorView } from '../model/processors';
import type { Selection } from '../model/scenario';
import { isHosting, mayChangeList } from '../model/settings';
import { poolSizeOf } from '../model/text';
import { Faults } from './faults';
import { Flights } from './flights';
import { ListControls } from './list-controls';
import { Names } from './names';
import { Network } from './network';
import { Sequence } from './sequence';
import { Shards } from './shards';
import { Statechart } from './statechart';
import { Survivors } from './survivors';
import { Timeline } from './timeline';

interface Props {
  readonly frame: Frame;
  readonly selection: Selection;
  readonly onSelect: (change: Selection) => void;
  readonly onAct: (action: Action) => void;
}

export function Panels({ frame, selection, onSelect, onAct }: Props) {
  const chart = useRef<HTMLDivElement>(null);
  const { processors } = frame;
  const processor = (processors.find(({ id }) => id === selection.processor) ?? processors[0]) as ProcessorView;
  const selected = processor.id;
  const hasHosts = isHosting(frame.settings.procedure);

  /** In one column, the chart is below the processors and may be off the screen. */
  function revealChart(): void {
    const element = chart.current as HTMLDivElement;
    if (element.offsetLeft !== element.parentElement?.offsetLeft) return;
    element.querySelector('.chart')?.scrollIntoView({ block: 'nearest' });
  }

  return (
    <div className="panels">
      <div>
        <Network
          frame={frame}
          selected={selected}
          onSelect={(id) => onSelect({ processor: id })}
          onTap={revealChart}
          heading={mayChangeList(frame.settings) && <ListControls frame={frame} processor={processor} onAct={onAct} />}
        >
          <Faults frame={frame} processor={processor} onAct={onAct} />
        </Network>
        {hasHosts && <Shards frame={frame} />}
      </div>
      <div ref={chart}>
        <Statechart processor={processor} machine={selection.machine} onSelect={(machine) => onSelect({ machine })} />
      </div>
      <div>
        {poolSizeOf(frame) > 0 && <Names frame={frame} />}
        {['leadership', 'singleton'].includes(frame.settings.procedure) && <Timeline frame={frame} />}
        {!hasHosts && <Survivors contests={frame.contests} />}
        <Flights frame={frame} selected={selected} onAct={onAct} />
      </div>
      <div>
        <Sequence frame={frame} selected={selected} />
      </div>
    </div>
  );
}
