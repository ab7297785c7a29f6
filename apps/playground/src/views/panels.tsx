import { useEffect, useState } from 'react';
import type { Frame } from '../model/frame';
import type { Action } from '../model/interventions';
import type { ProcessorView } from '../model/processors';
import { poolSizeOf } from '../model/text';
import { Faults } from './faults';
import { Flights } from './flights';
import { Names } from './names';
import { Network } from './network';
import { Sequence } from './sequence';
import { Statechart } from './statechart';
import { Survivors } from './survivors';
import { Timeline } from './timeline';

interface Props {
  readonly frame: Frame;
  /** Whom the guide is talking about. */
  readonly focus: string | undefined;
  readonly onAct: (action: Action) => void;
}

export function Panels({ frame, focus, onAct }: Props) {
  const [chosen, choose] = useState(focus);
  useEffect(() => choose(focus), [focus]);
  const processor = (frame.processors.find(({ id }) => id === chosen) ?? frame.processors[0]) as ProcessorView;
  const selected = processor.id;
  return (
    <div className="panels">
      <div>
        <Network frame={frame} selected={selected} onSelect={choose}>
          <Faults frame={frame} processor={processor} onAct={onAct} />
        </Network>
        {poolSizeOf(frame) > 0 && <Names frame={frame} />}
        {frame.settings.procedure === 'leadership' && <Timeline frame={frame} />}
        <Survivors contests={frame.contests} />
        <Flights frame={frame} selected={selected} onAct={onAct} />
      </div>
      <div>
        <Statechart processor={processor} />
        <Sequence frame={frame} selected={selected} />
      </div>
    </div>
  );
}
