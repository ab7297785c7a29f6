import { describeMessage } from '@xstate-elect/simulator';
import type { Flight, Frame } from '../model/frame';
import type { Action } from '../model/interventions';
import { Button } from './button';
import { kindOf, touches } from './network';
import { Panel } from './panel';

const MOST_LISTED = 40;

interface Props {
  readonly frame: Frame;
  readonly selected: string;
  readonly onAct: (action: Action) => void;
}

export function Flights({ frame: { flights, sent, violations }, selected, onAct }: Props) {
  // When not all fit, the selected processor's messages come before the others'.
  const hasTooMany = flights.length > MOST_LISTED;
  const rankOf = (flight: Flight): number =>
    flight.heldBy === 'you' ? 0 : hasTooMany && touches(flight, selected) ? 1 : 2;
  const listed = flights.toSorted((a, b) => rankOf(a) - rankOf(b)).slice(0, MOST_LISTED);
  const hint = `${flights.length} of ${sent} sent${hasTooMany ? `; ${selected}’s come first` : ''}`;
  return (
    <Panel title="Messages in flight" hint={hint}>
      <ul className="flights">
        {listed.map(({ letter, heldBy }) => {
          const text = describeMessage(letter.message);
          const [verb, label] = heldBy ? (['release', 'Release'] as const) : (['hold', 'Hold'] as const);
          return (
            <li key={letter.id}>
              <i className={`dot ${kindOf(letter)} ${heldBy ? 'held' : ''}`} />
              <b>{`${letter.from} → ${letter.to}`}</b>
              <span title={text}>{text}</span>
              {heldBy && <em>{heldBy === 'you' ? 'held by you' : 'held'}</em>}
              <Button
                aria-label={`${label} ${letter.from} to ${letter.to}: ${text}`}
                disabled={violations !== undefined}
                onClick={() => onAct({ verb, letter: letter.id })}
              >
                {label}
              </Button>
            </li>
          );
        })}
        {listed.length === 0 && <li className="empty">None just now.</li>}
      </ul>
    </Panel>
  );
}
