export { type PathStep, type TestPath, type TestPathsOptions, testPaths } from './test-paths';
