/** Every error of this package. Its message is one line that names the cause. */
export class ElectError extends Error {
  override name = 'ElectError';
}

/** An argument or option that cannot be used. */
export class InvalidInputError extends ElectError {
  override name = 'InvalidInputError';
}

/** Too few replicas answered in time. The outcome is unknown: the caller may even have won. */
export class NoQuorumError extends ElectError {
  override name = 'NoQuorumError';
  readonly unreachable: string[];
  constructor(unreachable: readonly string[]) {
    super(`no quorum: no answer from ${unreachable.join(', ')}`);
    this.unreachable = [...unreachable];
  }
}

/** The replicas will not serve this caller: its settings differ from theirs, or a limit is reached. */
export class RefusedError extends ElectError {
  override name = 'RefusedError';
}

export class ProcessorStoppedError extends ElectError {
  override name = 'ProcessorStoppedError';
  constructor(id: string) {
    super(`processor ${quote(id)} has stopped`);
  }
}

/** The replicas lost their state and founded a new cluster, which knows nothing of earlier results. */
export class ClusterChangedError extends ElectError {
  override name = 'ClusterChangedError';
  constructor() {
    super('the replicas lost their state and formed a new cluster');
  }
}

export class StorageError extends ElectError {
  override name = 'StorageError';
}

export class TransportError extends ElectError {
  override name = 'TransportError';
}

/** Someone else's text, made fit for one line of a message: short, with control characters escaped. */
export const quote = (text: string): string =>
  oneLine(JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text));

export const oneLine = (text: string): string =>
  text.replace(/[\p{Cc}\u2028\u2029]/gu, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`);
