import type { Frame } from '../model/frame';
import type { Action } from '../model/interventions';
import type { ProcessorView } from '../model/processors';
import { nextReplica, OPERATOR } from '../model/replica-list';
import { RANGES } from '../model/scenario';
import { seatsOf } from '../model/text';
import { Button } from './button';

interface Props {
  readonly frame: Frame;
  readonly processor: ProcessorView;
  readonly onAct: (action: Action) => void;
}

export function ListControls({ frame, processor: { id, isReplica }, onAct }: Props) {
  const { list, processors, violations } = frame;
  const replicas = processors.filter((one) => one.isReplica);
  const isOperatorOut = processors.some((one) => one.id === OPERATOR && one.state !== 'up');
  const mayChange = violations === undefined && !list.isChanging && !isOperatorOut;
  const isSpare = isReplica && !list.members.includes(id);
  return (
    <section className="list-controls" aria-label="Replica list">
      <span>
        <b aria-live="polite">{`Epoch ${list.epoch}`}</b> {seatsOf(frame)}
      </span>
      <Button
        disabled={!mayChange || replicas.length >= RANGES.replicas[1]}
        onClick={() => onAct({ verb: 'add', id: nextReplica(replicas) })}
      >
        Add a replica
      </Button>
      <Button
        title={isReplica ? undefined : 'Select a replica first'}
        disabled={!mayChange || !isReplica}
        onClick={() => onAct({ verb: isSpare ? 'add' : 'remove', id })}
      >
        {isReplica ? `${isSpare ? 'Add' : 'Remove'} ${id}` : 'Remove'}
      </Button>
    </section>
  );
}
