import { resolve } from 'node:path';
import { configDefaults, defineConfig } from 'vitest/config';

// A test file's name gives its tier: NAME.test.ts, NAME.integration.test.ts or NAME.verify.test.ts.
// The top-level test folder needs the packed package, so all of it is integration.
const named = (suffix: string) => `{packages,apps}/*/test/**/*${suffix}.{ts,tsx}`;
const integration = [named('.integration.test'), 'test/**/*.test.{ts,tsx}'];
const verify = [named('.verify.test')];
const chaos = ['apps/verify/test/chaos.verify.test.ts'];

/** Tests on the real clock run one file at a time, so that none starves another's lease of CPU. */
const realTime = { maxWorkers: 1, globalSetup: 'packages/test-support/scratch.ts' };

const projects = [
  // Files share their modules, since loading them takes longer than most files' tests. So none may use `vi.mock`.
  { name: 'unit', include: [named('.test')], exclude: [...integration, ...verify], maxWorkers: '100%', isolate: false },
  { name: 'integration', include: integration, ...realTime },
  { name: 'verify:simulated', include: verify, exclude: chaos, maxWorkers: '100%', testTimeout: 600_000 },
  { name: 'verify:chaos', include: chaos, ...realTime },
];

/** A folder with another version of XState in its node_modules, to run the tests on. */
const otherXState = process.env.TEST_XSTATE && resolve(process.env.TEST_XSTATE, 'node_modules/xstate');

export default defineConfig({
  resolve: {
    alias: [
      ...(otherXState ? [{ find: /^xstate$/, replacement: `${otherXState}/dist/xstate.development.cjs.mjs` }] : []),
      { find: /^@xstate-elect\/([^/]+)$/, replacement: `${import.meta.dirname}/packages/$1/src/index.ts` },
      { find: /^@xstate-elect\/([^/]+)\/(.+)$/, replacement: `${import.meta.dirname}/packages/$1/src/$2.ts` },
    ],
  },
  test: {
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // Projects run one after the other.
    projects: projects.map(({ exclude = [], ...project }, index) => ({
      extends: true,
      test: {
        ...project,
        exclude: [...configDefaults.exclude, ...exclude],
        env: { TEST_TIER: project.name },
        sequence: { groupOrder: index + 1 },
      },
    })),
  },
});
