/** The files of `src`, each of which is published under its name. */
export const ENTRIES = 'index machines node nats postgres redis sqlite database browser react testing'.split(' ');
