import { leaderElectMachine } from '@xstate-elect/election';
import { leadershipMachine } from '@xstate-elect/leadership';
import { runOnce } from '@xstate-elect/simulator';
import { describe, expect, it, onTestFinished } from 'vitest';
import { chartOf } from '../src/model/chart';
import { isInForce } from '../src/model/leases';
import { CHOICES, DEFAULTS, formatScenario, parseScenario } from '../src/model/scenario';
import { Simulation } from '../src/model/simulation';
import { headlineOf } from '../src/model/text';

function open(settings) {
  const simulation = new Simulation({ ...DEFAULTS, ...settings });
  onTestFinished(() => simulation.stop());
  return simulation;
}

function runUntil(simulation, holds = (_frame) => false) {
  while (!simulation.isOver && !holds(simulation.frame())) simulation.advance();
  return simulation.frame();
}

describe('a URL', () => {
  it('comes back as it was written', () => {
    const interventions = [
      { at: 0, verb: 'cut', id: 'r1' },
      { at: 7, verb: 'hold', letter: 3 },
      { at: 9, verb: 'heal' },
    ];
    const scenario = { settings: { ...DEFAULTS, key: 'a&do=b #語+%', seed: 2 ** 40 }, interventions, at: 12 };
    expect(parseScenario(formatScenario(scenario))).toEqual(scenario);
  });

  it.each([
    ['procedure=constructor', 'the procedure must be one of'],
    ['participants=65', '"participants" must be a whole number from 1 to 64, not "65"'],
    ['seed=1e3', '"seed" must be a whole number'],
    ['at=-1', '"at" must be a whole number'],
    ['key=', 'the key must be non-empty text'],
    [`key=${'k'.repeat(1025)}`, 'longer than the limit'],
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
  const oneOff = CHOICES.procedure.filter((procedure) => procedure !== 'leadership');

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

  it('never shows two leaders, whatever happens to clocks and processors', () => {
    let handOvers = 0;
    for (let seed = 1; seed <= 6; seed++) {
      const { leases, violations } = runUntil(open({ adversary: 'random', participants: 3, seed }), (frame) => {
        expect(frame.leases.filter((lease) => isInForce(lease, frame.now)).length).toBeLessThan(2);
        return false;
      });
      expect(violations).toEqual([]);
      for (const [index, { from }] of leases.slice(1).entries())
        expect(from).toBeGreaterThanOrEqual(leases[index].until);
      handOvers += leases.length - 1;
    }
    expect(handOvers).toBeGreaterThan(0);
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
