import { LIMITS } from '@xstate-elect/communicate';
import { type FormEvent, useEffect, useRef, useState } from 'react';
import { CHOICES, parseSettings, RANGES } from '../model/scenario';
import type { Settings } from '../model/settings';

interface Props {
  readonly settings: Settings;
  readonly onChange: (settings: Settings) => void;
}

const SIZE_LABELS: Partial<Record<Settings['procedure'], string>> = {
  leadership: 'Names (0 = none)',
  renaming: 'Names (0 = auto)',
  entities: 'Shards (0 = auto)',
};

const capital = (name: string): string => name.replace(/^./, (first) => first.toUpperCase());

export function SettingsForm({ settings, onChange }: Props) {
  const form = useRef<HTMLFormElement>(null);
  const [problem, setProblem] = useState('');
  const [isOpen, setOpen] = useState(false);

  useEffect(() => {
    const element = form.current as HTMLFormElement;
    for (const [name, value] of Object.entries(settings))
      (element.elements.namedItem(name) as HTMLInputElement).value = String(value);
    setProblem('');
    // The browser's own `change` comes when a value is finished. React's comes on every key.
    const submit = (): void => {
      try {
        onChange(parseSettings(new FormData(element)));
      } catch (error) {
        setProblem(`${capital((error as Error).message)}.`);
      }
    };
    element.addEventListener('change', submit);
    return () => element.removeEventListener('change', submit);
  }, [settings, onChange]);

  const number = (name: keyof typeof RANGES, label = capital(name), isHidden = false) => (
    <label hidden={isHidden}>
      {label}
      <input name={name} type="number" min={RANGES[name][0]} max={RANGES[name][1]} />
    </label>
  );
  const sizeLabel = SIZE_LABELS[settings.procedure];
  return (
    <form
      ref={form}
      className={isOpen ? 'settings open' : 'settings'}
      aria-label="Settings"
      onSubmit={(event: FormEvent) => event.preventDefault()}
    >
      <button type="button" className="toggle" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        Settings
      </button>
      {Object.entries(CHOICES).map(([name, choices]) => (
        <label key={name}>
          {capital(name)}
          <select name={name}>
            {choices.map((choice) => (
              <option key={choice}>{choice}</option>
            ))}
          </select>
        </label>
      ))}
      {number('participants')}
      {number('replicas')}
      {number('size', sizeLabel, sizeLabel === undefined)}
      <label>
        Key
        <input name="key" maxLength={LIMITS.keyLength} autoComplete="off" spellCheck={false} />
      </label>
      {number('seed')}
      {problem && <p role="alert">{problem}</p>}
    </form>
  );
}
