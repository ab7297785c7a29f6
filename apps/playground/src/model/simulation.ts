import { check } from '@xstate-elect/communicate';
import {
  type Adversary,
  adversaries,
  type Entry,
  type Letter,
  type Rule,
  type Run,
  type RunOptions,
  startRun,
} from '@xstate-elect/simulator';
import type { AnyActorRef, InspectionEvent } from 'xstate';
import { Actors, machineOf, snapshotOf } from './actors';
import { Contests } from './contests';
import type { Counters } from './counters';
import type { Flight, Frame } from './frame';
import { hostingOf, LEASE } from './hosting';
import { formatIntervention, type Intervention } from './interventions';
import { Leases } from './leases';
import { type ProcessorView, statusOf } from './processors';
import { Recoveries } from './recoveries';
import { ListChanges, OPERATOR, seatOf } from './replica-list';
import { isHosting, mayChangeList, type Settings } from './settings';

/** The simulator would end the faults after three leases, which leaves the user no time to cause any. */
const LEASES_TO_PLAY = 30;

/** A user may well cut off a majority for good, so these rules do not apply to a run with interventions. */
const PROGRESS: readonly Rule[] = ['callers-finish', 'leader-stays', 'someone-leads'];

const FAULTS: readonly Entry['type'][] = ['crashed', 'restarted', 'paused', 'slept', 'resumed'];

const withLongerFaults = ({ arrange, play }: Adversary): Adversary => ({
  arrange,
  play: (run, random) => ({ ...(run.cast.lasts && { calmAt: LEASES_TO_PLAY * run.cast.lease }), ...play(run, random) }),
});

/** The last host of entities joins when the others have shared out the shards, and have counts to hand over. */
const JOIN_AT = 2000;

const withLateHost = ({ arrange, play }: Adversary): Adversary => ({
  arrange,
  play(run, random) {
    const tactics = play(run, random);
    const isLate = (index: number): boolean => index > 0 && index === run.participants.length - 1;
    return { ...tactics, startAt: (index) => (isLate(index) ? JOIN_AT : (tactics.startAt?.(index) ?? 0)) };
  },
});

/** One run of the simulator, forwards only. Processor ids are global, so stop one run before starting the next. */
export class Simulation {
  step = 0;
  readonly #settings: Settings;
  readonly #run: Run;
  readonly #list: ListChanges;
  readonly #actors = new Actors();
  readonly #contests = new Contests();
  readonly #leases = new Leases();
  readonly #recoveries = new Recoveries();
  readonly #counters: Counters | undefined;
  readonly #held = new Set<Letter>();
  readonly #faults: Entry[] = [];
  /** The step at which each message was sent, by id. */
  readonly #departures: number[] = [];
  #groups: readonly (readonly string[])[] = [];
  #read = 0;
  #hasInterventions = false;
  #last: Frame | undefined;

  constructor(settings: Settings) {
    this.#settings = settings;
    const { procedure, size, ...shared } = settings;
    const adversary = withLongerFaults(adversaries[settings.adversary]);
    let workload: RunOptions;
    if (isHosting(procedure)) {
      const { machine, counters } = hostingOf(settings);
      this.#counters = counters;
      workload = { machine, lease: LEASE };
    } else workload = { procedure, size: size || undefined };
    this.#run = startRun({
      ...shared,
      ...workload,
      adversary: procedure === 'entities' ? withLateHost(adversary) : adversary,
      // Only a cluster that has been upgraded, which its floors show, can change its list.
      cluster: mayChangeList(settings) ? { floors: Array.from({ length: settings.replicas }, () => 0) } : {},
      record: true,
      inspect: (host, event) => this.#inspect(host, event),
    });
    this.#list = new ListChanges(this.#run.world);
    this.#catchUp();
  }

  get isOver(): boolean {
    return this.#last !== undefined;
  }

  /** Makes the intervention, or else runs until something happens that can be seen. */
  advance(intervention?: Intervention): void {
    if (this.isOver) return;
    this.step++;
    if (intervention) this.#make(intervention);
    else if (!this.#proceed()) {
      this.#finish();
      return;
    }
    this.#catchUp(intervention !== undefined);
  }

  frame(): Frame {
    if (this.#last) return this.#last;
    const run = this.#run;
    const { now, sent, log } = run.world;
    const leases = this.#leases.list();
    return {
      settings: this.#settings,
      step: this.step,
      now,
      sent,
      processors: this.#ids.map((id) => ({ ...this.#describe(id), ...statusOf(run, id, leases, this.#settings) })),
      list: this.#list.view(),
      flights: this.#flights(),
      contests: this.#contests.list(),
      leases,
      counters: this.#counters?.list() ?? [],
      names: run.history.flatMap((event) =>
        event.type === 'return' && event.name !== undefined
          ? { name: event.name, id: run.processorOf(event.caller) }
          : [],
      ),
      log,
      logged: log.length,
      faults: [...this.#faults],
      recoveries: this.#recoveries.list,
      isDiskless: run.layout.storage === 'memory',
    };
  }

  stop(): void {
    this.#run.stop();
  }

  get #ids(): string[] {
    const { replicas, hasOperator } = this.#list;
    const guests = this.#run.participants.filter((id) => !replicas.includes(id));
    return [...guests, ...(hasOperator ? [OPERATOR] : []), ...replicas];
  }

  #inspect(host: string, { type, actorRef }: InspectionEvent): void {
    const actor = actorRef as AnyActorRef;
    if (type !== '@xstate.actor' || !machineOf(actor)) return;
    this.#actors.add(host, actor);
    if (actor.id === 'seat') this.#leases.addSeat(host, actor);
    if (!isHosting(this.#settings.procedure)) this.#contests.add(host, actor);
  }

  #proceed(): boolean {
    const { world } = this.#run;
    if (this.#counters?.problem) this.#run.reportViolation('invariant', this.#counters.problem);
    while (world.log.length === this.#read) {
      if (!this.#run.step()) return false;
      // An adversary may release a message that the user holds.
      for (const letter of this.#held) {
        if (world.inFlight.has(letter)) world.hold(letter);
        else this.#held.delete(letter);
      }
    }
    return true;
  }

  /** The last frame is taken first, since judging a run stops its processors. */
  #finish(): void {
    this.#catchUp();
    const frame = this.frame();
    const { violations } = this.#run.stop();
    const applies = ({ rule }: { rule: Rule }): boolean => !this.#hasInterventions || !PROGRESS.includes(rule);
    this.#last = { ...frame, violations: violations.filter(applies) };
  }

  #make(intervention: Intervention): void {
    const { world } = this.#run;
    const problem = `the intervention ${formatIntervention(intervention)} does not fit this run`;
    this.#hasInterventions = true;
    if (intervention.verb === 'add' || intervention.verb === 'remove') {
      check(
        mayChangeList(this.#settings),
        `${problem}: the list changes only under leadership, singleton and entities`,
      );
      const obstacle = this.#list.obstacleTo(intervention.verb, intervention.id);
      check(obstacle === undefined, `${problem}: ${obstacle}`);
      this.#list.propose(intervention.verb, intervention.id);
    } else if ('id' in intervention) {
      const { id } = intervention;
      check(this.#ids.includes(id) && world.host(id).life > 0, `${problem}: no ${id} has started`);
      if (intervention.verb === 'cut') world.partition([...new Set([...this.#groups.flat(), id])]);
      else world[intervention.verb](id);
    } else if ('letter' in intervention) {
      const letter = [...world.inFlight].find(({ id }) => id === intervention.letter);
      check(letter !== undefined, `${problem}: message ${intervention.letter} is not in flight`);
      if (intervention.verb === 'hold') this.#held.add(letter);
      else this.#held.delete(letter);
      world.delay(letter, intervention.verb === 'hold' ? Number.POSITIVE_INFINITY : 0);
    } else world.heal();
  }

  #catchUp(isByUser = false): void {
    const { log } = this.#run.world;
    const entries = log.slice(this.#read);
    this.#recoveries.update(entries, isByUser);
    for (const entry of entries) {
      if (entry.type === 'sent') this.#departures[entry.letter.id] = this.step;
      else if (entry.type === 'partitioned') this.#groups = entry.groups;
      else if (FAULTS.includes(entry.type)) this.#faults.push(entry);
    }
    this.#read = log.length;
    this.#leases.update(this.#run);
  }

  #describe(id: string): Omit<ProcessorView, 'tone' | 'caption'> {
    const { world, participants } = this.#run;
    const { state, life, processor } = world.host(id);
    const call = this.#run.actorOf(id);
    return {
      id,
      isReplica: this.#list.replicas.includes(id),
      seat: seatOf(world.host(id)),
      isParticipant: participants.includes(id),
      state: life === 0 ? 'unstarted' : state,
      side: this.#groups.findIndex((group) => group.includes(id)) + 1,
      coin: (call && snapshotOf(call).context.priority) ?? undefined,
      actors: this.#actors.treeOf(id, [call, processor]),
    };
  }

  /** Some adversaries let no time pass, so progress is steps since sending, against messages still to arrive first. */
  #flights(): Flight[] {
    const queue = [...this.#run.world.inFlight].sort((a, b) => a.due - b.due || a.id - b.id);
    return queue.map((letter, ahead) => {
      const gone = this.step - (this.#departures[letter.id] ?? this.step);
      if (Number.isFinite(letter.due)) return { letter, heldBy: undefined, progress: gone / (gone + ahead + 1) };
      return { letter, heldBy: this.#held.has(letter) ? 'you' : 'adversary', progress: 0.1 + 0.06 * (letter.id % 4) };
    });
  }
}
