import { InvalidInputError } from '@xstate-elect/communicate/errors';

/** Loads an optional peer of the package, or says how to get it. */
export async function importPeer<Module>(flag: string, name: string, load: () => Promise<Module>): Promise<Module> {
  try {
    return await load();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw new InvalidInputError(`${flag} needs a package that is not installed: npm install ${name}`);
  }
}
