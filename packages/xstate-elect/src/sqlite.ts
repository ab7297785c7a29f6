export { sqliteDatabase } from '@xstate-elect/databases/adapters/sqlite';
