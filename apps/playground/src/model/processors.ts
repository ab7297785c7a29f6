import type { Host, Run } from '@xstate-elect/simulator';
import { type ActorView, snapshotOf } from './actors';
import type { Coin } from './contests';
import { isInForce, type Lease } from './leases';
import { OPERATOR, type Seat, seatOf } from './replica-list';
import { isHosting, type Settings } from './settings';

export type Tone = 'winning' | 'busy' | 'quiet' | 'out' | 'paused' | 'down';

export interface ProcessorStatus {
  readonly tone: Tone;
  readonly caption: string;
}

export interface ProcessorView extends ProcessorStatus {
  readonly id: string;
  readonly isReplica: boolean;
  /** Undefined for a guest, and for a replica that is down. */
  readonly seat: Seat | undefined;
  readonly isParticipant: boolean;
  readonly state: Host['state'] | 'unstarted';
  /** Its side of the partition: 0 for the rest. */
  readonly side: number;
  readonly coin: Coin | undefined;
  readonly actors: readonly ActorView[];
}

export const HAD_WON = 'had won';

const SEAT_TONES: Partial<Record<Seat, Tone>> = { merging: 'busy', copying: 'busy', sealed: 'busy', spare: 'out' };

const IDLE_STATES = ['follower', 'searching', 'resigned'];

/** A processor calls again when it restarts, and that call loses to its earlier one. */
function wonBeforeRestart(run: Run, id: string): boolean {
  const win = run.history.find((event) => event.type === 'return' && event.won);
  if (win?.type !== 'return' || run.processorOf(win.caller) !== id) return false;
  return run.history.slice(run.history.indexOf(win)).some((event) => event.type === 'call' && event.processor === id);
}

function statusOfCall(run: Run, id: string, leases: readonly Lease[]): ProcessorStatus | undefined {
  const actor = run.actorOf(id);
  if (!actor) return undefined;
  const lease = leases.find((one) => one.id === id && isInForce(one, run.world.now));
  if (lease) return { tone: 'winning', caption: lease.name === undefined ? 'leader' : `name ${lease.name}` };
  if (wonBeforeRestart(run, id)) return { tone: 'winning', caption: HAD_WON };
  const { status, value, output, error } = snapshotOf(actor);
  const state: string = typeof value === 'string' ? value : (Object.keys(value)[0] ?? '');
  if (status === 'stopped') return undefined;
  if (status === 'error')
    return { tone: 'out', caption: (error as Error).name === 'PoolExhaustedError' ? 'no name' : 'failed' };
  if (state === 'named') return { tone: 'winning', caption: `name ${output.name}` };
  if (status === 'done') return { tone: state === 'won' || state === 'survived' ? 'winning' : 'out', caption: state };
  if (state === 'inOffice') return { tone: 'busy', caption: 'stopping' };
  return { tone: IDLE_STATES.includes(state) ? 'quiet' : 'busy', caption: state };
}

function statusOfHost(run: Run, id: string, leases: readonly Lease[]): ProcessorStatus {
  const held = leases.filter((lease) => lease.id === id && isInForce(lease, run.world.now));
  if (held.length === 0) return { tone: 'quiet', caption: 'asking' };
  if (held[0]?.name === undefined) return { tone: 'winning', caption: 'host' };
  return { tone: 'winning', caption: held.length === 1 ? '1 shard' : `${held.length} shards` };
}

export function statusOf(run: Run, id: string, leases: readonly Lease[], { procedure }: Settings): ProcessorStatus {
  const host = run.world.host(id);
  const { state, life } = host;
  if (life === 0) return { tone: 'out', caption: 'not started' };
  if (state === 'down') return { tone: 'down', caption: 'crashed' };
  if (state !== 'up') return { tone: 'paused', caption: state === 'paused' ? 'frozen' : state };
  if (isHosting(procedure) && run.actorOf(id)) return statusOfHost(run, id, leases);
  const seat = seatOf(host);
  const caption = seat ?? (id === OPERATOR ? 'operator' : 'idle');
  return statusOfCall(run, id, leases) ?? { tone: (seat && SEAT_TONES[seat]) ?? 'quiet', caption };
}
