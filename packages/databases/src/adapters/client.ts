import { check, StorageError } from '@xstate-elect/communicate';

// What the adapters share in dealing with a client library.

/** A bundler must leave the optional package to Node, so it is not shown the name. */
export async function importClient<Module>(name: string, instead = name): Promise<Module> {
  try {
    const loaded = await import(/* webpackIgnore: true */ /* turbopackIgnore: true */ /* @vite-ignore */ name);
    return loaded.default ?? loaded;
  } catch (cause) {
    if (!String((cause as NodeJS.ErrnoException).code).endsWith('MODULE_NOT_FOUND')) throw cause;
    throw new StorageError(`the database needs a package that is not installed: npm install ${instead}`, { cause });
  }
}

/** The URL without the blanks that a file or a variable may have left around it. Its error never shows it. */
export function checkUrl(what: string, url: string, schemes: readonly string[]): string {
  const trimmed = url.trim();
  const starts = schemes.map((scheme) => `${scheme}://`);
  check(
    starts.some((start) => trimmed.toLowerCase().startsWith(start)),
    `a ${what} URL starts with ${starts.join(' or ')}`,
  );
  // A Unix socket's URL may have no host.
  check(
    URL.canParse(trimmed.replace('@/', '@host/')),
    `the ${what} URL is malformed: a password's #, / or ? must be percent-encoded`,
  );
  return trimmed;
}

/**
 * An error with only a message. A client's own may carry the URL or the command that held the password.
 * `isLasting`: waiting will not mend it.
 */
export function failure(what: string, error: unknown, isLasting: boolean): Error {
  if (error instanceof StorageError) return error;
  const { message, code } = error as NodeJS.ErrnoException;
  return isLasting ? new StorageError(`cannot use ${what}: ${message}`) : new Error(message || code || 'it failed');
}

/** A promise that each statement waits for. It may reject before the first does, which must not end the process. */
export function awaitedLater<Value>(promise: Promise<Value>): Promise<Value> {
  promise.catch(() => undefined);
  return promise;
}
