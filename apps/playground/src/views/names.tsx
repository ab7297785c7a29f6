import type { Frame } from '../model/frame';
import { namesHeld, poolSizeOf } from '../model/text';
import { Panel } from './panel';

export function Names({ frame }: { frame: Frame }) {
  const held = namesHeld(frame);
  const cells = Array.from({ length: poolSizeOf(frame) }, (_, name) => {
    const entrants = frame.contests.filter((contest) => contest.name === name).flatMap((contest) => contest.entrants);
    const rivals = entrants.filter(({ outcome }) => outcome === 'running').map(({ id }) => id);
    const owner = held.get(name);
    if (owner) return { name, tone: 'winning', text: owner };
    if (rivals.length > 0)
      return { name, tone: 'busy', text: rivals.length > 1 ? `${rivals.length} try` : `${rivals[0]}?` };
    return { name, tone: 'free', text: '–' };
  });
  return (
    <Panel title="Names" hint="green is taken, blue is contested">
      <ul className="names">
        {cells.map(({ name, tone, text }) => (
          <li key={name} className={tone}>
            <b>{name}</b> {text}
          </li>
        ))}
      </ul>
    </Panel>
  );
}
