import { InvalidArgumentError } from 'commander';
import parseDuration from 'parse-duration';

// Parsers of options' values, for commander.

export const wholeNumber =
  (least: number, most: number) =>
  (text: string): number => {
    const value = /^\d+$/.test(text.trim()) ? Number(text) : Number.NaN;
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };

const AMOUNT_AND_UNIT = /\d+(?:\.\d+)?\s*[a-z]+/gi;

/** In milliseconds. The library would skip what it does not know, and guess a missing unit, so it gets one part at a time. */
export function duration(text: string): number {
  if (text.trim() === '0') return 0;
  const parts = (text.match(AMOUNT_AND_UNIT) ?? []).map((part) => parseDuration(part) ?? Number.NaN);
  const total = parts.reduce((sum, part) => sum + part, 0);
  if (parts.length > 0 && total >= 0 && text.replace(AMOUNT_AND_UNIT, '').trim() === '') return Math.round(total);
  throw new InvalidArgumentError('It must be a duration, such as 500ms, 2s or 1m30s.');
}

export interface Address {
  readonly host: string;
  readonly port: number;
}

/** A port alone is one on loopback. */
export function address(text: string): Address {
  const [, v6, name, digits] = /^(?:(?:\[([\da-f:.]+)\]|([\w.-]+)):)?(\d{1,5})$/i.exec(text.trim()) ?? [];
  const port = Number(digits);
  if (port >= 1 && port <= 65_535) return { host: v6 ?? name ?? '127.0.0.1', port };
  throw new InvalidArgumentError('It must be HOST:PORT or PORT, such as 0.0.0.0:7001.');
}
