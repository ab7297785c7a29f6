import { useCallback, useSyncExternalStore } from 'react';
import { CASES, caseNames } from './model/cases';
import type { Player } from './model/player';
import { DEFAULTS } from './model/scenario';
import type { Settings } from './model/settings';
import { Button } from './views/button';
import { Controls } from './views/controls';
import { Overview } from './views/overview';
import { Panels } from './views/panels';
import { SettingsForm } from './views/settings';

export function App({ player }: { player: Player }) {
  const state = useSyncExternalStore(player.subscribe, player.getState);
  const { frame, guide, selection, problem } = state;
  const begin = useCallback(
    (settings: Settings) => {
      const { mode, selection } = player.getState();
      player.open({ settings, interventions: [], selection });
      if (mode === 'playing') player.play();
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
            <Button key={name} aria-pressed={name === guide?.name} onClick={() => player.open({ guide: name })}>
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
            <Panels
              frame={frame}
              selection={selection}
              onSelect={(change) => player.select(change)}
              onAct={(action) => player.act(action)}
            />
          )}
        </main>
      )}
    </>
  );
}
