import assert from 'node:assert/strict';
import { test } from 'node:test';
import { testPaths } from 'xstate-elect/testing';
import { consumer } from './consumer.js';

const paths = testPaths(consumer);

test('the paths take every transition', () => assert.deepEqual(paths.uncovered, []));

for (const path of paths) {
  test(path.description, () =>
    path.test({
      states: {
        'running.consuming': ({ context }, { leading }) => {
          assert.deepEqual(leading, ['leadership']);
          assert.notEqual(context.token, null);
        },
        'running.standby': ({ context }) => assert.equal(context.token, null),
      },
    }),
  );
}
