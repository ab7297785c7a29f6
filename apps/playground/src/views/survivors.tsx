import { useState } from 'react';
import type { Contest, Entrant } from '../model/contests';
import { Panel } from './panel';

function markOf({ reached, outcome }: Entrant, stage: number, isLast: boolean): string {
  if (isLast) return outcome === 'through' ? 'winning' : 'absent';
  if (stage > reached) return 'absent';
  return stage < reached || outcome === 'through' ? 'passed' : outcome === 'out' ? 'out' : 'busy';
}

export function Survivors({ contests }: { contests: readonly Contest[] }) {
  const [chosen, choose] = useState('');
  const latest =
    contests.findLast(({ entrants }) => entrants.some(({ outcome }) => outcome === 'running')) ?? contests.at(-1);
  const contest = contests.find(({ title }) => title && title === chosen) ?? latest;
  const picker = contest?.title && (
    <select
      aria-label="Election"
      value={contest.title === chosen ? chosen : ''}
      onChange={({ target }) => choose(target.value)}
    >
      <option value="">{`latest: ${latest?.title}`}</option>
      {contests.map(({ title }) => (
        <option key={title}>{title}</option>
      ))}
    </select>
  );
  return (
    <Panel title="Survivors, round by round" hint={picker}>
      {!contest && <p className="empty">Nobody has entered yet.</p>}
      <table className={(contest?.entrants.length ?? 0) > 12 ? 'survivors dense' : 'survivors'}>
        <tbody>
          {contest?.stages.map((label, stage) => {
            const isLast = stage === contest.stages.length - 1;
            const marks = contest.entrants.map((entrant) => ({ ...entrant, mark: markOf(entrant, stage, isLast) }));
            const present = marks.filter(({ mark }) => mark !== 'absent');
            return (
              <tr key={label}>
                <th scope="row">{label}</th>
                <td className="count">{present.length}</td>
                <td>
                  {present.map(({ id, mark, coins }) => (
                    <span key={id} className={`chip ${mark}`} title={mark === 'out' ? `${id} went no further` : id}>
                      {id}
                      {coins[stage] && <small>{coins[stage] === 'high' ? 'H' : 'L'}</small>}
                    </span>
                  ))}
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
    </Panel>
  );
}
