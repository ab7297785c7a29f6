import { useEffect } from 'react';
import type { Player, PlayerState } from '../model/player';
import { formatTime } from '../model/text';
import { Button } from './button';
import { CopyLink } from './copy-link';

const SPEEDS = [0.25, 1, 4, 16];

function commandsOf(player: Player) {
  const by = (steps: number) => () => player.seek(player.getState().position + steps);
  return {
    rewind: { key: '0', label: 'Rewind', icon: 'M3 3h2v10H3zM13 3v10L6 8z', run: () => player.seek(0) },
    back: { key: 'j', label: 'Step back', icon: 'M10 2.5L11.5 4l-4 4 4 4-1.5 1.5L4.5 8z', run: by(-1) },
    toggle: { key: 'k', run: () => (player.getState().mode === 'paused' ? player.play() : player.pause()) },
    forward: { key: 'l', label: 'Step', icon: 'M6 2.5L4.5 4l4 4-4 4L6 13.5 11.5 8z', run: by(1) },
    end: { key: 'e', label: 'Run to the end', icon: 'M11 3h2v10h-2zM3 3v10l7-5z', run: by(Number.POSITIVE_INFINITY) },
  };
}

export function Controls({ player, state }: { player: Player; state: PlayerState }) {
  const { frame, mode, speed, position, furthest, notice } = state;
  const { rewind, back, toggle, forward, end } = commandsOf(player);
  const isOver = frame?.violations !== undefined;

  useEffect(() => {
    const listen = ({ key, target, ctrlKey, metaKey, altKey }: KeyboardEvent): void => {
      if (ctrlKey || metaKey || altKey || (target as Element).matches('select, .settings input')) return;
      Object.values(commandsOf(player))
        .find((command) => command.key === key)
        ?.run();
    };
    addEventListener('keydown', listen);
    return () => removeEventListener('keydown', listen);
  }, [player]);

  const button = ({ key, label, icon, run }: typeof rewind, disabled: boolean) => (
    <Button
      className="icon"
      aria-label={label}
      title={`${label} (${key})`}
      aria-keyshortcuts={key}
      disabled={disabled}
      onClick={run}
    >
      <svg viewBox="0 0 16 16" aria-hidden="true">
        <path d={icon} />
      </svg>
    </Button>
  );
  return (
    <div className="controls" data-mode={mode}>
      {button(rewind, position === 0)}
      {button(back, position === 0)}
      <Button
        className="primary"
        title={`Play or pause (${toggle.key})`}
        aria-keyshortcuts={toggle.key}
        onClick={toggle.run}
      >
        {mode !== 'paused' ? 'Pause' : isOver ? 'Replay' : 'Play'}
      </Button>
      {button(forward, isOver)}
      {button(end, isOver)}
      <select aria-label="Speed" value={speed} onChange={({ target }) => player.setSpeed(Number(target.value))}>
        {SPEEDS.map((one) => (
          <option key={one} value={one}>{`${one}×`}</option>
        ))}
      </select>
      <input
        type="range"
        aria-label="Position"
        max={furthest}
        value={position}
        onChange={({ target }) => player.seek(Number(target.value))}
      />
      <span className="position">
        {mode === 'seeking' || !frame ? 'Running…' : `Step ${frame.step} · ${formatTime(frame.now)}`}
      </span>
      <CopyLink player={player} disabled={mode === 'seeking'} />
      {notice && <p role="alert">{notice}</p>}
    </div>
  );
}
