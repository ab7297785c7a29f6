// What a page needs of ours to lead among tabs. The bundle row measures this file.
export { startTabProcessor } from '../../../../packages/xstate-elect/src/browser';
export { lead } from '../../../../packages/xstate-elect/src/index';
