import { ReplicaList } from '@xstate-elect/communicate';
import { expect, test } from 'vitest';

const listOf = (size) => new ReplicaList([...'abcdefg'].slice(0, size));
const say = (verdict) => (from, more) => ({ from, verdict, body: from, cluster: 'x', epoch: 0, ...more });
const [ok, no, final] = ['ok', 'declined', 'final'].map(say);
const hearAll = (list, answers) => answers.reduce((heard, answer) => list.hear(heard, answer), []);

test.each([1, 2, 3, 4, 5, 6, 7])('of %i replicas, a quorum meets any other, and any overlap', (size) => {
  const { quorum, overlap } = listOf(size);
  expect([2 * quorum > size, 2 * (quorum - 1) > size, quorum + overlap]).toEqual([true, false, size + 1]);
});

test.each([
  ['nobody has answered', [], 'pending'],
  ['one has voted', [ok('a')], 'pending'],
  ['one has voted twice', [ok('a'), ok('a')], 'pending'],
  ['two have voted', [ok('c'), ok('a')], 'won'],
  ['one is for and one against', [ok('a'), no('b')], 'split'],
  ['a no has turned into a vote', [ok('a'), no('b'), ok('b')], 'won'],
  ['a no has come after the same replica voted', [ok('a'), no('a'), ok('b')], 'won'],
  ['two are against', [no('a'), no('b')], 'lost'],
  ['one says that it is final', [final('a')], 'lost'],
  ['the votes are of two clusters', [ok('a'), ok('b', { cluster: 'y' })], 'pending'],
  ['two of three votes are of one cluster', [ok('a', { cluster: 'y' }), ok('b'), ok('c')], 'won'],
  ['the votes are of two epochs', [ok('a'), ok('b', { epoch: 1 })], 'pending'],
  ['a voter has lost its state since', [ok('a'), ok('b', { lives: [1, 0, 0] })], 'pending'],
  ['its old vote comes late', [ok('b', { lives: [1, 0, 0] }), ok('a')], 'pending'],
  ['it has voted again', [ok('a'), ok('b', { lives: [1, 0, 0] }), ok('a', { lives: [1, 0, 0] })], 'won'],
])('among three replicas, when %s', (_, answers, tally) => {
  expect(listOf(3).tally(hearAll(listOf(3), answers))).toBe(tally);
});

test('the votes are those that add up, in the order of their ids', () => {
  const heard = hearAll(listOf(5), [ok('e'), ok('a', { cluster: 'y' }), no('c'), ok('b')]);
  expect(
    listOf(5)
      .votes(heard)
      .map(({ body }) => body),
  ).toEqual(['b', 'e']);
});

test('a call may need another number of votes', () => {
  expect([1, 3].map((need) => listOf(3).tally([ok('a'), no('b')], need))).toEqual(['won', 'lost']);
});

test('lives are by id, whatever the order of the list', () => {
  const list = new ReplicaList(['c', '__proto__', 'a']);
  const lives = list.withLife('c', 2, list.withLife('a', 1));
  expect([lives, list.lifeOf('c', lives), list.lifeOf('stranger', lives)]).toEqual([[0, 1, 2], 2, 0]);
});
