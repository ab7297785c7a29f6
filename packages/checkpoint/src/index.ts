export * from './messages';
export * from './space';
