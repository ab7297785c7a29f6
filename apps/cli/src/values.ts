import { InvalidArgumentError } from 'commander';

// Parsers of options' values, for commander.

export const wholeNumber =
  (least: number, most: number) =>
  (text: string): number => {
    const value = /^\d+$/.test(text) ? Number(text) : Number.NaN;
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };

const UNITS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };

/** In milliseconds. */
export function duration(text: string): number {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?)(ms|s|m|h)$/.exec(text) ?? [];
  const scale = UNITS[unit];
  if (scale === undefined) throw new InvalidArgumentError('It must be a duration, such as 500ms, 2s or 1m.');
  return Math.round(Number(amount) * scale);
}

export interface Address {
  readonly host: string;
  readonly port: number;
}

/** A port alone is one on loopback. */
export function address(text: string): Address {
  const [, v6, name, digits] = /^(?:(?:\[([\da-f:.]+)\]|([\w.-]+)):)?(\d{1,5})$/i.exec(text) ?? [];
  const port = Number(digits);
  if (port >= 1 && port <= 65_535) return { host: v6 ?? name ?? '127.0.0.1', port };
  throw new InvalidArgumentError('It must be HOST:PORT or PORT, such as 0.0.0.0:7001.');
}
