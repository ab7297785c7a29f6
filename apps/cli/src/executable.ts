import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { InvalidInputError, quote } from '@xstate-elect/communicate/errors';

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Checked before the election, so that a typing error does not use up a key that can be won only once. */
export function checkExecutable(program: string): void {
  // Windows has its own rules for the search.
  if (process.platform === 'win32') return;
  const folders = (process.env.PATH ?? '/usr/bin:/bin').split(delimiter);
  const paths = program.includes('/') ? [program] : folders.map((folder) => join(folder, program));
  if (!paths.some(isExecutable)) throw new InvalidInputError(`cannot run ${quote(program)}: no such executable file`);
}
