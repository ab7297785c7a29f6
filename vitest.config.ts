import { configDefaults, defineConfig } from 'vitest/config';

const all = ['{packages,apps}/*/test/**/*.test.{ts,tsx}', 'test/**/*.test.{ts,tsx}'];

/** Tests with real processes, sockets or clocks. */
const real = [
  '{packages,test}/**/*.real.test.{ts,tsx}',
  'apps/*/test/**/*.real.test.ts',
  'apps/{cli,playground}/test/**/*.test.{ts,tsx}',
  'packages/{transports,storage,tabs}/test/**/*.test.{ts,tsx}',
  'test/{package,docs,examples}/**/*.test.{ts,tsx}',
];

export default defineConfig({
  resolve: {
    alias: [
      { find: /^@xstate-elect\/([^/]+)$/, replacement: `${import.meta.dirname}/packages/$1/src/index.ts` },
      { find: /^@xstate-elect\/([^/]+)\/(.+)$/, replacement: `${import.meta.dirname}/packages/$1/src/$2.ts` },
    ],
  },
  test: {
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // The groups run one after the other, so that a simulation never starves a real lease of CPU.
    projects: [
      {
        extends: true,
        test: {
          name: 'logic',
          include: all,
          exclude: [...configDefaults.exclude, ...real],
          maxWorkers: '100%',
          sequence: { groupOrder: 1 },
        },
      },
      {
        extends: true,
        test: {
          name: 'real',
          include: real,
          globalSetup: 'packages/test-support/scratch.ts',
          maxWorkers: 1,
          sequence: { groupOrder: 2 },
        },
      },
    ],
  },
});
