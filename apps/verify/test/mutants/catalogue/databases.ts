import { mutant } from './mutant';

const APPLY = 'databases/core/apply';
const KNOWLEDGE = 'databases/core/knowledge';
const LINK = 'databases/core/link';
const WRITER = 'databases/core/writer';
const NAMES = 'changed.map((row) => row.name)';

// biome-ignore format: one mutant reads as one entry
export const databases = [
  mutant('A write does not check the head', 'claimAfterAFlush', 'one-holder',
    [WRITER, 'const result = yield* link.write([{ key: HEAD, expected: head }, ...changes],', 'let result = yield* link.write(changes,'],
    [WRITER, 'if (!result?.version)', `if (result && !result.version) result = yield* link.read([HEAD, ...${NAMES}]); $&`]),
  mutant('A write does not check its row', 'rivalsOnADatabase', 'one-holder',
    [WRITER, 'const changes: DatabaseChange[] =', `const latest = yield* link.read(${NAMES}); $&`],
    [WRITER, 'expected: seen.version', 'expected: latest.rows.find(({ key }) => key === name)?.version ?? null']),
  mutant("A grant is judged by the database's clock", 'jumpOfTheDatabasesClock', 'one-holder',
    [APPLY, '({ promise }: RegisterRow): number => sinces.get(promise?.beat) ?? now', '({ at }) => now - (time / 1000 - at)']),
  mutant('A grant is counted from an older beat', 'rivalsOnADatabase', 'one-holder',
    [KNOWLEDGE, 'stored.promise.beat === known.stored?.promise?.beat', 'stored.promise.term === known.stored?.promise?.term']),
  mutant('An answer that changes nothing is given from the cache', 'secondLookAtARow', 'answers-afresh',
    [WRITER, 'else if (isFresh)', 'else if (true)']),
  mutant('The clock sets no least term', 'newcomerAfterAFlush', 'tokens-rise',
    [APPLY, 'Math.max(term, time)', 'term']),
  mutant('A write may be made at any time', 'writeHeldUpOverARestore', 'tokens-rise',
    [LINK, 'from: time, to,', 'from: 0, to: Infinity,']),
  mutant("One slow answer widens a write's time", 'readerFrozenOverARestore', 'tokens-rise',
    [LINK, '3 * this.#trips.usual', '3 * this.roundTrip']),
  mutant('A claim may be confirmed however old it is', 'claimantFrozenOverARestore', 'tokens-rise',
    [APPLY, '!holder && isOldClaim(stored, wall)', 'false']),
  mutant('A sweep does not raise the floor', 'sweepBeforeTheClockGoesBack', 'tokens-rise',
    ['databases/core/sweeper', 'needed > floor', 'false']),
  mutant('Lost writes are not noticed', 'witnessOfARestore', 'one-holder',
    [KNOWLEDGE, 'found.some(hasGoneBack)', 'false']),
  mutant('A range shows no lost writes', 'restoreOfAHeldName', 'recovers',
    [KNOWLEDGE, 'if (this.#hasGoneBack(row.key, seen, 0)) this.#noteLoss(result);', 'if (this.#hasGoneBack(row.key, seen, 0)) return seen;']),
  mutant('A read from before the founding counts as a loss', 'readOvertakenByTheFounding', 'no-false-alarm',
    [KNOWLEDGE, '!head && result.began < this.#foundAt', 'false']),
  mutant('A call may be answered while it is being opened', 'firstCallAfterALoss', 'no-errors',
    ['databases/core/session', 'if (outcome) yield* until<void>(this.defer);', 'if (outcome);']),
  mutant('A statement that never ends counts for good', 'statementsThatNeverEnd', 'recovers',
    [LINK, 'sentAt - at > LONGEST_OPEN', 'false']),
  mutant('A waiter has no head start', 'waiterWithoutNotices', 'takes-turns',
    [APPLY, 'stored ? headStartLeft(stored, moment) : 0', '0']),
];
