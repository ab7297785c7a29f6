import type { ChangesPage, Cursor } from '../membership';
import { PAGE_LENGTH, type Registers, SLICE } from '../registers';

/** So many places of the log are looked at for one page, most of which may be empty. */
const MOST_PLACES = 20 * SLICE;

/**
 * What a peer that has come as far as `cursor` gets next: first all registers in name order, and then those that have
 * changed since it began. One whose cursor is not of the present log gets no entries, and the cursor to begin with.
 *
 * A copy that is made ahead leaves out the registers in which something is running. A copied grant cannot be
 * withdrawn, and would hold its key up. They are all put in the log when the replica is sealed.
 */
export function changesPage(
  registers: Registers,
  cursor: Cursor | undefined,
  isAhead: boolean,
  now: number,
): Pick<ChangesPage, 'entries' | 'cursor' | 'more'> & { length: number } {
  const { id: log, names } = registers.changes.keep(now);
  if (cursor?.log !== log)
    return { entries: [], cursor: { log, after: '', place: names.length }, more: true, length: 0 };
  const entries: ChangesPage['entries'] = [];
  let { after, place } = cursor;
  let length = 0;
  let count = 0;
  const isFull = (): boolean => length >= PAGE_LENGTH || count >= SLICE;
  const add = (name: string): void => {
    count++;
    const copy = registers.copyOf(name, isAhead, now);
    if (copy !== undefined) length += JSON.stringify(entries[entries.push([name, copy]) - 1]).length;
  };

  if (after !== null) {
    const rest = registers.namesAfter(after);
    while (after !== null && !isFull()) {
      after = rest.next().value ?? null;
      if (after !== null) add(after);
    }
  }
  const end = Math.min(names.length, place + MOST_PLACES);
  for (; after === null && place < end && !isFull(); place++) {
    const name = names[place];
    if (name !== undefined) add(name);
  }
  return { entries, cursor: { log, after, place }, more: after !== null || place < names.length, length };
}
