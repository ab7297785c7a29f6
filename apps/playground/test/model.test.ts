import { leaderElectMachine } from '@xstate-elect/election';
import { leadershipMachine } from '@xstate-elect/leadership';
import { procedureNames, runOnce } from '@xstate-elect/simulator';
import { describe, expect, it, onTestFinished } from 'vitest';
import { caseNames } from '../src/model/cases';
import { chartOf } from '../src/model/chart';
import { buildGuide } from '../src/model/guide';
import { CHOICES, DEFAULTS, formatScenario, parseScenario } from '../src/model/scenario';
import { Simulation } from '../src/model/simulation';
import { headlineOf, notesOf } from '../src/model/text';
import { act, overlapsIn, runUntil, seeds, withRun } from './runs';

function open(settings) {
  const simulation = new Simulation({ ...DEFAULTS, ...settings });
  onTestFinished(() => simulation.stop());
  return simulation;
}

describe('a URL', () => {
  it('comes back as it was written', () => {
    const interventions = [
      { at: 0, verb: 'cut', id: 'r1' },
      { at: 7, verb: 'hold', letter: 3 },
      { at: 9, verb: 'heal' },
    ];
    const selection = { processor: 'r2', machine: 'leadership/follow' };
    const scenario = {
      settings: { ...DEFAULTS, key: 'a&do=b #語+%', seed: 2 ** 40 },
      interventions,
      selection,
      at: 12,
    };
    expect(parseScenario(formatScenario(scenario))).toEqual(scenario);
    for (const at of [0, undefined]) {
      const guided = { guide: 'poison-pill', selection, at };
      expect(parseScenario(formatScenario(guided))).toEqual(guided);
    }
  });

  it.each([
    ['procedure=constructor', 'the procedure must be one of'],
    ['participants=65', '"participants" must be a whole number from 1 to 64, not "65"'],
    ['seed=1e3', '"seed" must be a whole number'],
    ['at=-1', '"at" must be a whole number'],
    ['key=', 'the key must be non-empty text'],
    [`key=${'k'.repeat(1025)}`, 'longer than the limit'],
    ['select=<b>', '"select" must be a processor'],
    [`machine=${'m'.repeat(201)}`, '"machine" must be'],
    ['sead=1', 'not "sead"'],
    ['case=poison-pill&seed=2', 'not "seed"'],
    ['do=3.stop.p0', '"3.stop.p0" is not an intervention'],
    ['do=3.heal_3.heal', 'at a later step'],
    [`do=${Array.from({ length: 201 }, (_, step) => `${step}.heal`).join('_')}`, 'at most 200'],
  ])('is refused with its cause: %#', (query, cause) => {
    expect(() => parseScenario(query)).toThrow(cause);
  });
});

describe('a simulation', () => {
  const oneOff = procedureNames.filter((procedure) => procedure !== 'leadership');

  it.each(oneOff)('is the run of %s that the simulator makes by itself', (procedure) => {
    for (const adversary of CHOICES.adversary) {
      const settings = { ...DEFAULTS, procedure, adversary, protocol: 'paper', seed: 5 };
      const { messages, history } = runOnce({ ...settings, size: undefined });
      const frame = runUntil(open(settings));
      const winners = history.filter(({ won, survived, name }) => won || survived || name !== undefined);
      const through = frame.contests.flatMap(({ entrants }) => entrants.filter(({ outcome }) => outcome === 'through'));
      expect(frame).toMatchObject({ sent: messages, violations: [] });
      expect(through.map(({ id }) => id).sort()).toEqual(winners.map(({ caller }) => caller.split('~')[0]).sort());
    }
  });

  it('keeps a held message from an adversary that would deliver it', () => {
    const simulation = open({ procedure: 'election', adversary: 'strong' });
    const [{ letter }] = runUntil(simulation, ({ flights }) => flights.length > 0).flights;
    simulation.advance({ at: simulation.step, verb: 'hold', letter: letter.id });
    const { log } = runUntil(simulation);
    expect(log.filter((entry) => entry.letter === letter && entry.type === 'delivered')).toEqual([]);
  });

  it('shows no leader once a majority is cut off, and one again after the heal', () => {
    const simulation = open({});
    runUntil(simulation, ({ leases }) => leases.length > 0);
    for (const id of ['r0', 'r1']) simulation.advance({ at: simulation.step, verb: 'cut', id });
    expect(headlineOf(runUntil(simulation, ({ now }) => now > 5000))).toBe('Nobody leads “scheduler” now');
    simulation.advance({ at: simulation.step, verb: 'heal' });
    expect(headlineOf(runUntil(simulation, ({ leases }) => leases.length > 1))).toMatch(/^p\d leads/);
  });
});

describe('the lease bars', () => {
  it('end with the lease that a frozen leader asked for, and so does the headline', () => {
    const lengths = new Set();
    for (const seed of seeds(60)) {
      withRun({ participants: 2, seed }, (simulation) => {
        const { leases, log } = runUntil(simulation, (frame) => frame.leases.length > 0);
        const [{ id }] = leases;
        const { lease } = log.find(({ type, caller }) => type === 'call' && caller === id);
        lengths.add(lease);
        act(simulation, 'pause', id);
        const last = runUntil(simulation, (frame) => {
          if (frame.now >= lease) expect(headlineOf(frame), `seed ${seed}`).not.toContain(id);
          return frame.leases.length > 1;
        });
        expect(last.leases[0].until, `seed ${seed}`).toBeCloseTo(0.98 * lease);
        expect(overlapsIn(last.leases), `seed ${seed}`).toEqual([]);
      });
    }
    expect([...lengths].sort((a, b) => a - b)).toEqual([500, 1000]);
  });
});

describe('a winner that is crashed and restarted', () => {
  const winnersOf = ({ contests: [first] }) =>
    (first?.entrants ?? []).filter(({ outcome }) => outcome === 'through').map(({ id }) => id);

  it.each(CHOICES.protocol)('has still won the %s election', (protocol) => {
    for (const seed of seeds(4)) {
      withRun({ procedure: 'election', protocol, seed }, (simulation) => {
        const { id } = runUntil(simulation, ({ processors }) =>
          processors.some(({ caption }) => caption === 'won'),
        ).processors.find(({ caption }) => caption === 'won');
        act(simulation, 'crash', id);
        act(simulation, 'restart', id);
        const frame = runUntil(simulation);
        expect(headlineOf(frame)).toBe(`${id} won “scheduler”`);
        expect(winnersOf(frame)).toEqual([id]);
        expect(frame.processors.find((one) => one.id === id).caption).toBe('had won');
        expect(notesOf(frame)).toEqual([expect.stringContaining(`${id} won before it crashed`)]);
      });
    }
  });

  it.each(['renaming', 'leadership'])('stays among the survivors of %s', (procedure) => {
    for (const seed of seeds(5)) {
      withRun({ procedure, size: procedure === 'renaming' ? 2 : 0, participants: 2, seed }, (simulation) => {
        const [id] = winnersOf(runUntil(simulation, (frame) => winnersOf(frame).length > 0));
        act(simulation, 'crash', id);
        act(simulation, 'restart', id);
        expect(winnersOf(runUntil(simulation, ({ now }) => now > 100))).toEqual([id]);
      });
    }
  });
});

describe('a fault that the user did not end', () => {
  it('is said to be ended by the simulator, from that step on', () => {
    const simulation = open({ participants: 2 });
    runUntil(simulation, ({ leases }) => leases.length > 0);
    for (const [verb, id] of [
      ['cut', 'r0'],
      ['pause', 'p1'],
      ['crash', 'r1'],
      ['crash', 'r2'],
    ])
      act(simulation, verb, id);
    runUntil(simulation, (frame) => {
      const isCut = frame.processors.some(({ side }) => side > 0);
      expect(notesOf(frame)).toHaveLength(isCut ? 0 : 1);
      return !isCut;
    });
    expect(notesOf(runUntil(simulation))).toEqual([
      'At 30.000 s the simulator healed the partition, woke p1, restarted r1, and restarted r2. It ends the faults so that every run can finish.',
    ]);
  });

  it('is said to be ended by the adversary, if that comes first', () => {
    const notes = seeds(25).flatMap((seed) =>
      withRun({ adversary: 'random', participants: 2, seed }, (simulation) => {
        act(simulation, 'cut', 'r0');
        const frame = runUntil(simulation, ({ processors }) => processors.find(({ id }) => id === 'r0').side === 0);
        expect(notesOf(frame).join(), `seed ${seed}`).toMatch(/(healed|replaced) the partition/);
        return notesOf(frame);
      }),
    );
    expect(notes.join()).toContain('the adversary');
  });

  it('is not made up when the user ends it', () => {
    const simulation = open({ procedure: 'election' });
    for (const verb of ['cut', 'heal', 'pause', 'resume', 'crash', 'restart'])
      act(simulation, verb, ...(verb === 'heal' ? [] : ['r0']));
    expect(notesOf(runUntil(simulation))).toEqual([]);
  });
});

describe('a crashed processor', () => {
  it.each(CHOICES.procedure)('is in no state of %s, nor is its old call after a restart', (procedure) => {
    const simulation = open({ procedure });
    const actors = () => simulation.frame().processors[0].actors;
    runUntil(simulation, ({ flights }) => flights.length > 0);
    expect(actors()[0].active).not.toEqual([]);
    act(simulation, 'crash', 'p0');
    expect(actors()).toMatchObject(Array(2).fill({ state: 'stopped', active: [] }));
    act(simulation, 'restart', 'p0');
    const callsAgain = ['leadership', 'election', 'renaming', 'singleton', 'entities'].includes(procedure);
    expect(actors()[0].state === 'stopped').toBe(!callsAgain);
  });
});

describe('a guided case', () => {
  it.each(caseNames)('%s selects a processor at every stop, and the first that its text names', (name) => {
    for (const { text, focus } of buildGuide(name).stops)
      expect(focus).toMatch(text.match(/\bp\d+\b/)?.[0] ?? /^p\d+$/);
  });
});

describe('a chart', () => {
  const everyBox = (box) => [box, ...box.boxes.flatMap(everyBox)];
  const everyNode = (node) => [node, ...Object.values(node.states).flatMap(everyNode)];

  it('has the transitions that need no event', () => {
    const titles = chartOf(leaderElectMachine).arrows.map(({ title }) => title);
    expect(titles).toContain('arriving → inDoorway: always [followsPaper]');
  });

  it('has every state inside its parent, and every transition to another state', () => {
    const boxes = everyBox(chartOf(leadershipMachine));
    const drawn = boxes.flatMap(({ arrows }) => arrows.map(({ title }) => title)).join('\n');
    for (const node of everyNode(leadershipMachine.root)) {
      const { width, height, boxes: inner } = boxes.find(({ id }) => id === node.id);
      for (const box of inner)
        expect(Math.min(box.x, box.y, width - box.x - box.width, height - box.y - box.height)).toBeGreaterThan(0);
      for (const { target = [] } of [...[...node.transitions.values()].flat(), ...(node.always ?? [])]) {
        for (const { key } of target) expect(drawn).toContain(`${node.key} → ${key}:`);
      }
    }
  });
});
