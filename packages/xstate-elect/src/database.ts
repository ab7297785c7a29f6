export type * from '@xstate-elect/databases/adapter';
export { checkDatabase } from '@xstate-elect/databases/conformance';
export { defineDatabase } from '@xstate-elect/databases/define';
