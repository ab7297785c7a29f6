export type { JobEvent } from './embedding';
export { type PathStep, type TestPath, type TestPaths, type TestPathsOptions, testPaths } from './test-paths';
