import { CASES, caseNames } from '../model/cases';
import type { Frame } from '../model/frame';
import { type Guide, stopOf } from '../model/guide';
import type { Player } from '../model/player';
import { aboutOf, headlineOf, notesOf } from '../model/text';
import { Button } from './button';

function Verdict({ frame: { violations, isDiskless } }: { frame: Frame }) {
  if (!violations) return null;
  if (violations.length === 0) return <span className="verdict">Finished: no rule was broken</span>;
  const caveat = isDiskless
    ? ' These replicas have no disk, and the guarantees end if a majority lose their state.'
    : '';
  return (
    <p className="verdict broken" role="alert">
      {`A rule was broken: ${violations.map(({ message }) => message).join('; ')}.${caveat}`}
    </p>
  );
}

function GuideText({ guide, step, player }: { guide: Guide; step: number; player: Player }) {
  const { name, stops } = guide;
  const stop = stopOf(guide, step);
  const index = stops.indexOf(stop);
  const next = stops.find(({ at }) => at > step);
  const previous = stops.findLast(({ at }) => at < step);
  const nextCase = caseNames[caseNames.indexOf(name) + 1];
  const { mode, selection } = player.getState();
  const isPlaying = mode === 'playing';
  const isAtStop = stop.at === step;
  const { settings } = CASES[name];
  const after = nextCase ? { guide: nextCase } : { settings, interventions: guide.interventions, selection, at: step };
  const goOn = (): void => (!next ? player.open(after) : isPlaying ? player.seek(next.at) : player.play());
  return (
    <section className="guide" aria-label="Guide">
      <div aria-live="polite">
        <h2>{`${CASES[name].title} · ${index + 1} of ${stops.length}`}</h2>
        <p className={isAtStop ? undefined : 'dimmed'}>{stop.text}</p>
      </div>
      <small>{!isAtStop && `This describes step ${stop.at}.`}</small>
      <Button disabled={!previous} onClick={() => player.seek(previous?.at ?? 0)}>
        Back
      </Button>
      <Button className="primary" onClick={goOn}>
        {next ? (isPlaying ? 'Skip' : 'Next') : nextCase ? 'Next case' : 'Take over'}
      </Button>
    </section>
  );
}

export function Overview({ frame, guide, player }: { frame: Frame; guide: Guide | undefined; player: Player }) {
  return (
    <div className="overview">
      <div className="headline">
        <p role="status">{headlineOf(frame)}</p>
        <Verdict frame={frame} />
      </div>
      {guide ? (
        <GuideText guide={guide} step={frame.step} player={player} />
      ) : (
        <p className="about">{aboutOf(frame)}</p>
      )}
      <ul className="notes" aria-live="polite">
        {notesOf(frame).map((note) => (
          <li key={note}>{note}</li>
        ))}
      </ul>
    </div>
  );
}
