import type { Frame } from '../model/frame';
import type { Action } from '../model/interventions';
import type { ProcessorView } from '../model/processors';
import { Button } from './button';

interface Props {
  readonly frame: Frame;
  readonly processor: ProcessorView;
  readonly onAct: (action: Action) => void;
}

export function Faults({ frame, processor: { id, state, side, caption }, onAct }: Props) {
  const isOver = frame.violations !== undefined;
  const isFrozen = state === 'paused' || state === 'asleep';
  const button = (label: string, action: Action, isPossible = true) => (
    <Button disabled={isOver || !isPossible} onClick={() => onAct(action)}>
      {label}
    </Button>
  );
  return (
    <div className="faults">
      <span>
        <b>{id}</b> {caption}
      </span>
      {state === 'down'
        ? button('Restart', { verb: 'restart', id })
        : button('Crash', { verb: 'crash', id }, state !== 'unstarted')}
      {isFrozen ? button('Wake', { verb: 'resume', id }) : button('Freeze', { verb: 'pause', id }, state === 'up')}
      {button('Cut off', { verb: 'cut', id }, side === 0 && state !== 'unstarted')}
      {button(
        'Heal',
        { verb: 'heal' },
        frame.processors.some((one) => one.side > 0),
      )}
    </div>
  );
}
