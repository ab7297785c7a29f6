import { oneLine } from '@xstate-elect/communicate/errors';
import type { ProcessorEvent } from '@xstate-elect/processor';

export interface Format {
  readonly json?: boolean;
}

/** `JSON.stringify` lets the C1 controls through, and a terminal obeys them. */
const jsonLine = (value: unknown): string => `${oneLine(JSON.stringify(value))}\n`;

/** A result, on stdout. The caller has made others' text in `text` safe, with `quote`, `oneLine` or `table`. */
export function print({ json }: Format, value: unknown, text: string): void {
  process.stdout.write(json ? jsonLine(value) : `${text}\n`);
}

/** A result that is JSON for people too. */
export function printIndented(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2).split('\n').map(oneLine).join('\n')}\n`);
}

/** One line that is not a result, on stderr. */
export function note(text: string): void {
  process.stderr.write(`${oneLine(text)}\n`);
}

const field = (value: unknown): string =>
  typeof value === 'string' && /^[\w.:/-]+$/.test(value) ? value : JSON.stringify(value);

/** An event, on stderr: its time, its type and its fields. */
export function log({ json }: Format, event: ProcessorEvent): void {
  const time = new Date().toISOString();
  const fields = Object.entries(event).filter(([name, value]) => name !== 'type' && value !== undefined);
  if (json) process.stderr.write(jsonLine({ time, ...event }));
  else note([time, event.type, ...fields.map(([name, value]) => `${name}=${field(value)}`)].join(' '));
}

export function table(rows: readonly (readonly string[])[]): string {
  const safe = rows.map((row) => row.map(oneLine));
  const widths: number[] = [];
  for (const row of safe) {
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, cell.length);
  }
  const line = (row: string[]): string => row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ');
  return safe.map((row) => line(row).trimEnd()).join('\n');
}
