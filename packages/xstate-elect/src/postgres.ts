export { type PostgresPool, postgresDatabase } from '@xstate-elect/databases/adapters/postgres';
