export { type RedisClient, redisDatabase } from '@xstate-elect/databases/adapters/redis';
