import { type Call, checkRange, type Report, resultOf } from './calls';

const lastAt = (calls: readonly Call[]): number =>
  calls.reduce((last, { finish }) => Math.max(last, finish?.at ?? 0), 0);

const byFinish = (a: Call, b: Call): number => (a.finishIndex ?? 0) - (b.finishIndex ?? 0);

/** A test-and-set is linearizable if one call that began before the first loss has won, or may have. */
export function checkElection(calls: readonly Call[], report: Report): void {
  const [winner, second] = calls.filter((call) => resultOf(call)?.won === true).sort(byFinish);
  const losers = calls.filter((call) => resultOf(call)?.won === false).sort(byFinish);
  if (winner && second) {
    report('one-winner', second.finish?.at ?? 0, `${winner.start.caller} and ${second.start.caller} both won`);
    return;
  }
  const [loser] = losers;
  if (!loser) return;
  const possible = winner ? [winner] : calls.filter((call) => !resultOf(call));
  if (possible.length === 0) {
    report('some-winner', lastAt(calls), `all ${calls.length} callers lost`);
    return;
  }
  if (possible.every(({ startIndex }) => startIndex > (loser.finishIndex ?? 0))) {
    const who = winner ? `the winner, ${winner.start.caller},` : 'anyone who could have won';
    report('winner-first', lastAt(calls), `${loser.start.caller} lost before ${who} had started`);
  }
  let named: string | undefined;
  for (const call of calls) {
    const told = resultOf(call)?.winner;
    if (told === undefined) continue;
    named ??= told;
    if (told === named && possible.some(({ start }) => (start.processor ?? told) === told)) continue;
    report('true-winner', call.finish?.at ?? 0, `${call.start.caller} was told that ${told} had won, which is not so`);
  }
}

export function checkSifting(calls: readonly Call[], report: Report): void {
  if (calls.every((call) => resultOf(call)?.survived === false)) {
    report('some-survivor', lastAt(calls), `all ${calls.length} participants died`);
  }
}

export function checkNames(calls: readonly Call[], report: Report): void {
  const owners = new Map<unknown, string>();
  for (const call of calls.toSorted(byFinish)) {
    const { start, finish, finishIndex = 0 } = call;
    if (finish?.type === 'return') {
      checkRange(call, finish.name, finish.at, report);
      const owner = owners.get(finish.name);
      if (owner) report('unique-names', finish.at, `${owner} and ${start.caller} both got the name ${finish.name}`);
      owners.set(finish.name, start.caller);
    } else if (finish?.type === 'error' && finish.error === 'PoolExhaustedError' && 'size' in start) {
      // Each caller uses up at most one name, even if it crashes.
      const others = calls.filter(({ startIndex }) => startIndex < finishIndex).length - 1;
      if (others >= start.size) continue;
      report('names-suffice', finish.at, `${start.caller} found all ${start.size} names taken by ${others} others`);
    }
  }
}
