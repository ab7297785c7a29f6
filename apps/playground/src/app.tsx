import { useCallback, useSyncExternalStore } from 'react';
import { CASES, caseNames } from './model/cases';
import type { Player } from './model/player';
import { DEFAULTS } from './model/scenario';
import type { Settings } from './model/settings';
import { Button } from './views/button';
import { Controls } from './views/controls';
import { Overview, stopOf } from './views/overview';
import { Panels } from './views/panels';
import { SettingsForm } from './views/settings';

export function App({ player }: { player: Player }) {
  const state = useSyncExternalStore(player.subscribe, player.getState);
  const { frame, guide, problem } = state;
  const begin = useCallback(
    (settings: Settings) => {
      const wasPlaying = player.getState().mode === 'playing';
      player.open({ settings, interventions: [], at: 0 });
      if (wasPlaying) player.play();
    },
    [player],
  );
  return (
    <>
      <header className="masthead">
        <h1>
          <a href="./">xstate-elect</a> playground
        </h1>
        <nav aria-label="Guided cases">
          <span>Guided cases</span>
          {caseNames.map((name) => (
            <Button key={name} aria-pressed={name === guide?.name} onClick={() => player.open({ guide: name, at: 0 })}>
              {CASES[name].title}
            </Button>
          ))}
        </nav>
      </header>
      {problem ? (
        <main className="problem">
          <p role="alert">{`This link cannot be run: ${problem}.`}</p>
          <Button className="primary" onClick={() => begin(DEFAULTS)}>
            Start afresh
          </Button>
        </main>
      ) : (
        <main>
          {frame && <SettingsForm settings={frame.settings} onChange={begin} />}
          {frame && <Overview frame={frame} guide={guide} player={player} />}
          <Controls player={player} state={state} />
          {frame && (
            <Panels frame={frame} focus={stopOf(guide, frame.step)?.focus} onAct={(action) => player.act(action)} />
          )}
        </main>
      )}
    </>
  );
}
