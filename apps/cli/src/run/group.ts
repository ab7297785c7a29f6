/** Signals a process or, with a negative id, a process group. False if there is nobody left to signal. */
export function signalIfAlive(id: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(id, signal);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}
