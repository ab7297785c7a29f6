import { readdirSync, readFileSync, readlinkSync } from 'node:fs';

/** Signals a process or, with a negative id, a process group. False if there is nobody left to signal. */
export function signalIfAlive(id: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(id, signal);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

/** The fields of a process's `stat` that follow its name, or none if it has gone. */
function statOf(pid: string): string[] {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'latin1');
    return stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  } catch {
    return [];
  }
}

/**
 * Whether all that is left of a process group has ended, and waits for a PID 1 that does not reap orphans. False where
 * there is no `/proc` of this PID namespace to say.
 */
export function hasOnlyZombies(group: number): boolean {
  if (statOf('self').length === 0 || readlinkSync('/proc/self') !== String(process.pid)) return false;
  const members = readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .map(statOf)
    .filter(([, , itsGroup]) => itsGroup === String(group));
  // A process whose first thread has ended shows as a zombie too, so its threads are counted.
  return members.length > 0 && members.every((stat) => stat[0] === 'Z' && stat[17] === '1');
}
