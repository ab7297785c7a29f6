export { type MemoryNetwork, type MemoryNetworkOptions, memoryNetwork } from './memory';
