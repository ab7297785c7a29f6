import { checkpointSpace } from '@xstate-elect/checkpoint';
import { serve } from '@xstate-elect/replica';

// One replica's registers alone.

/** A check that serves the requests in turn, and breaks `rule` unless the last gets this verdict. */
const lastVerdict = (rule, expected, key, ...bodies) =>
  function* () {
    const registers = new Map();
    const holdings = { now: 0, wall: 0, read: (name) => registers.get(name), all: () => registers };
    const verdicts = bodies.map((body) => {
      const { state, verdict } = serve(checkpointSpace, { key, body }, holdings);
      if (state) registers.set(key, state);
      return verdict;
    });
    yield verdicts.at(-1) === expected ? [] : [rule];
  };

const read = (token) => ({ op: 'read', token, names: ['a'] });
const write = (token) => ({ op: 'write', token, sequence: 1, values: [['a', '{}']] });

export const readBelowTheFence = lastVerdict('fence-holds', 'declined', 'f:s', read(2), read(1));
export const writeBelowAWrite = lastVerdict('fence-holds', 'declined', 'f:s', write(2), write(1));
export const lookAtAFencedShard = lastVerdict('anyone-may-look', 'ok', 'f:s', read(2), read(undefined));

const count = (shards) => ({ op: 'count', shards });

export const anotherNumberOfShards = lastVerdict('shards-stay', 'declined', 'k:kind', count(4), count(8));
