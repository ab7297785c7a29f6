export { startTabProcessor, type TabProcessorOptions } from './processor';
