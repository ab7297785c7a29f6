import { CHECKPOINT } from '@xstate-elect/checkpoint';
import { idsOf, type Message, RELAY, type Roster } from '@xstate-elect/communicate';
import { SUCCESSION } from '@xstate-elect/replica';
import type { Violation } from './history';
import { stepOf } from './steps';
import type { Entry } from './world/entries';

/** JSON without its quotes, long fractions and empty fields. */
function brief(value: unknown): string {
  if (typeof value === 'number') return String(Math.round(value * 10) / 10);
  if (Array.isArray(value)) return `[${value.map(brief).join(' ')}]`;
  if (typeof value !== 'object' || value === null) return String(value);
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  return `{${fields.map(([name, field]) => `${name}: ${brief(field)}`).join(', ')}}`;
}

const words = (...parts: unknown[]): string => parts.filter((part) => part || part === 0).join(' ');

function describeRequest(space: string, key: string, body: unknown): string {
  const { op, slot, put, term, released, holder, winner, orLater, rest, requests } = body as Record<string, unknown>;
  const { roster, isAhead } = body as { roster?: Roster; isAhead?: boolean };
  if (space === CHECKPOINT || space === RELAY) return `${space} ${key} ${brief(body)}`;
  if (space === SUCCESSION) return roster ? `accept the list ${brief(idsOf(roster.members))}` : 'promise';
  if (isAhead) return 'pull ahead';
  if (requests) return `batch ${brief(requests)}`;
  const { kind } = stepOf(body);
  const what = slot
    ? `${kind === 'claim' ? 'claim' : put === undefined ? 'collect' : 'propagate'} ${slot}`
    : winner
      ? `tombstone for ${winner}`
      : op === 'renew' && !holder
        ? 'confirm'
        : (op ?? (put === undefined ? 'collect contended' : 'propagate contended'));
  return words(
    (space === 'name' || space === 'leasedName') && /^\d/.test(key) && `name ${Number.parseInt(key, 10)}:`,
    key.includes('/') && `${key}:`,
    what,
    put !== undefined && kind !== 'claim' && brief(put),
    term !== undefined && `term ${term}`,
    orLater && 'or later',
    rest && `rest ${brief(rest)}`,
    Boolean(released) && `(${released} is released)`,
  );
}

/** One line. `#3` ties a reply to its request. */
export function describeMessage(message: Message): string {
  if (message.type === 'list') return `list ${message.roster?.epoch ?? 'wanted'}`;
  if (message.type === 'awake') return 'awake';
  if (message.type === 'news') return `news ${brief(message.body)}`;
  const call = message.call && `#${Number.parseInt(message.call.slice(message.call.lastIndexOf('.') + 1), 36)}`;
  if (message.type === 'request') return words(call, describeRequest(message.space, message.key, message.body));
  const { verdict, body, lives, floor } = message;
  return words(
    call,
    verdict,
    body !== null && brief(body),
    lives && `lives ${brief(lives)}`,
    !!floor && `floor ${floor}`,
  );
}

const PLAIN = {
  crashed: 'crashes',
  paused: 'is paused',
  slept: 'goes to sleep',
  resumed: 'resumes',
  diskBroken: 'will fail its next write to disk',
  voting: 'votes from now on',
  joining: 'starts with join',
  leaving: 'is asked to stop',
  retired: 'is gone for good',
  begun: 'starts',
  resigning: 'is told to resign',
};

export function describeEntry(entry: Entry): string {
  switch (entry.type) {
    case 'sent':
    case 'delivered':
    case 'dropped': {
      const { from, to, message, id, original } = entry.letter;
      const arrow = { sent: 'sends', delivered: '→', dropped: '↛' }[entry.type];
      return words(from, arrow, to, '', describeMessage(message), id !== original && '(a copy)');
    }
    case 'restarted':
      return `${entry.id} restarts${entry.wipe ? ' with an empty disk' : ''}`;
    case 'drifted':
      return `${entry.id}'s clock runs at ${entry.rate.toFixed(4)}`;
    case 'jumped':
      return `${entry.id}'s wall clock jumps by ${brief(entry.by)} ms`;
    case 'skipped':
      return `every wall clock jumps by ${brief(entry.by)} ms`;
    case 'partitioned':
      if (entry.groups.length === 0) return 'the partition heals';
      return `partition: ${entry.groups.map(brief).join(' | ')} | the rest`;
    case 'proposing':
      return `${entry.id} proposes to add ${brief(entry.add)} and remove ${brief(entry.remove)}`;
    case 'listed':
      return `${entry.id} DECIDES the list ${brief(entry.voters)} of epoch ${entry.epoch}`;
    case 'call':
      return `${entry.caller} calls ${entry.op}`;
    case 'return': {
      const { won, name, survived } = entry;
      const fate = survived === undefined ? `GETS THE NAME ${name}` : survived ? 'SURVIVES' : 'DIES';
      return `${entry.caller} ${won === undefined ? fate : won ? 'WINS' : 'LOSES'}`;
    }
    case 'error':
      return `${entry.caller} FAILS with ${entry.error}`;
    case 'crash':
      return `${entry.caller}'s call is gone`;
    case 'acquired':
      return `${entry.caller} ${entry.name === undefined ? 'LEADS' : `HOLDS THE NAME ${entry.name}`} with token ${entry.token}`;
    case 'lost':
      return `${entry.caller} is told to stop: ${entry.reason}`;
    case 'ended':
      return `${entry.caller}'s job is over`;
    case 'requested': {
      const { request, op, actor, id, timer } = entry;
      return words(
        `${request}: ${op.toUpperCase()} to ${actor}`,
        id && `with the id ${id}`,
        timer && `with a timer of ${timer} ms`,
      );
    }
    case 'answered':
      return words(`${entry.request} is ${entry.outcome.toUpperCase()}`, entry.applied && brief(entry.applied));
    case 'shown':
      return `${entry.actor} SHOWS ${brief(entry.applied)} to ${entry.watcher ?? 'whenStored'}`;
    case 'fired':
      return `the timer of ${entry.request} FIRES`;
    case 'calm':
      return entry.caller ? `${entry.caller} is healthy from now on` : 'faults stop';
    case 'fault':
      return 'faults begin again';
    case 'end':
      return 'the run ends';
    default:
      return `${entry.id} ${PLAIN[entry.type]}`;
  }
}

const UNTOLD = ['sent', 'dropped', 'begun', 'crash'];
const MOST_LINES = 400;

/** What arrived and what came of it, up to the violation. A letter that is not shown had not arrived by then. */
export function transcribe(log: readonly Entry[], { rule, at, message }: Violation): string {
  const line = (time: number, text: string): string => `${time.toFixed(1).padStart(9)} ms  ${text}`;
  const lines = log
    .filter((entry) => entry.at <= at && !UNTOLD.includes(entry.type))
    .map((entry) => line(entry.at, describeEntry(entry)));
  const excess = lines.length - MOST_LINES;
  if (excess > 0) lines.splice(MOST_LINES / 2, excess, `… ${excess} more lines …`);
  return [...lines, line(at, `VIOLATION of ${rule}: ${message}`)].join('\n');
}
