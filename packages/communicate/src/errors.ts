/** Marks the errors of every copy of this package in a process. */
const BRAND = Symbol.for('xstate-elect.error');

/** Every error of this package. Its message is one line that names the cause. */
export class ElectError extends Error {
  /** @internal The class's name, which no bundler changes. */
  static readonly errorName: string = 'ElectError';
  override name: string = (this.constructor as typeof ElectError).errorName;

  /** @internal */
  get [BRAND](): true {
    return true;
  }

  /** @internal Lets `instanceof` know the errors of another copy, as when ESM and CommonJS are both loaded. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore-start lint/complexity/noThisInStatic: `this` is the class to the right of `instanceof`
    const error = value as Partial<ElectError> | undefined;
    if (Object.prototype.isPrototypeOf.call(this.prototype, value as object)) return true;
    const isOurClass = Object.hasOwn(this, 'errorName');
    return isOurClass && error?.[BRAND] === true && (this === ElectError || this.errorName === error.name);
    // biome-ignore-end lint/complexity/noThisInStatic: as above
  }
}

/** An argument or option that cannot be used. */
export class InvalidInputError extends ElectError {
  /** @internal */
  static override readonly errorName = 'InvalidInputError';
}

/** In the reasons why replicas cannot be reached, this key says why none has been found. */
export const UNFOUND = '';

/** Too few replicas answered in time. The outcome is unknown: the caller may even have won. */
export class NoQuorumError extends ElectError {
  /** @internal */
  static override readonly errorName = 'NoQuorumError';
  readonly unreachable: string[];
  /** `reasons` says why a replica cannot be reached, where that is known. */
  constructor(unreachable: readonly string[], reasons?: ReadonlyMap<string, string>) {
    const known = unreachable.filter((id) => reasons?.has(id)).map((id) => `${id}: ${reasons?.get(id)}`);
    if (unreachable.length === 0 && reasons?.has(UNFOUND)) known.push(`${reasons.get(UNFOUND)}`);
    const cause = unreachable.length > 0 ? `no answer from ${unreachable.join(', ')}` : 'no cluster has been found';
    super(`no quorum: ${cause}${known.length > 0 ? ` (${known.join('; ')})` : ''}`);
    this.unreachable = [...unreachable];
  }
}

/** The replicas will not serve this caller: its settings differ from theirs, or a limit is reached. */
export class RefusedError extends ElectError {
  /** @internal */
  static override readonly errorName = 'RefusedError';
}

export class ProcessorStoppedError extends ElectError {
  /** @internal */
  static override readonly errorName = 'ProcessorStoppedError';
  constructor(id: string) {
    super(`processor ${quote(id)} has stopped`);
  }
}

/** The replicas or the database lost state, or the cluster was recovered, so earlier results may be forgotten. */
export class ClusterChangedError extends ElectError {
  /** @internal */
  static override readonly errorName = 'ClusterChangedError';
  constructor() {
    super('a new cluster has replaced the old one, after a loss of stored state or a recovery');
  }
}

export class StorageError extends ElectError {
  /** @internal */
  static override readonly errorName = 'StorageError';
}

export class TransportError extends ElectError {
  /** @internal */
  static override readonly errorName = 'TransportError';
}

/** Someone else's text, made fit for one line of a message: short, with control characters escaped. */
export const quote = (text: string): string =>
  oneLine(JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text));

export const oneLine = (text: string): string =>
  text.replace(/[\p{Cc}\u2028\u2029]/gu, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** Whatever a plug-in has thrown, as an error. */
export const asError = (thrown: unknown): Error => (thrown instanceof Error ? thrown : new ElectError(String(thrown)));
