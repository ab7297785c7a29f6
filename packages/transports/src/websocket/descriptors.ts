import { closeSync, openSync } from 'node:fs';
import { devNull } from 'node:os';
import { TRANSPORT_LIMITS } from '../limits';

/** Finds out by opening them, since Node tells neither the limit nor how many the whole process uses. */
export function hasSpareDescriptors(): boolean {
  const opened: number[] = [];
  try {
    while (opened.length < TRANSPORT_LIMITS.spareDescriptors) opened.push(openSync(devNull, 'r'));
    return true;
  } catch (error) {
    // A sandbox may forbid the file, which says nothing about descriptors.
    return !/^E[MN]FILE$/.test((error as NodeJS.ErrnoException).code ?? '');
  } finally {
    for (const fd of opened) closeSync(fd);
  }
}
