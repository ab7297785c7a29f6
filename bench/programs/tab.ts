// What a page needs of ours to lead among tabs. The bundle row weighs this file.
export { startTabProcessor } from '../../src/browser';
export { lead } from '../../src/index';
