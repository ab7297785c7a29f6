import { InvalidInputError } from '@xstate-elect/communicate/errors';

/** Loads an optional peer dependency, or says how to install it. */
export async function importOptional<Module>(flag: string, name: string, load: () => Promise<Module>): Promise<Module> {
  try {
    return await load();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw new InvalidInputError(`${flag} needs a package that is not installed: npm install ${name}`);
  }
}
