export * from './xstate';
