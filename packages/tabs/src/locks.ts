import { NAME } from './database';

const PREFIX = `${NAME} `;

/**
 * Which tabs are still there. A session holds one Web Lock for each lease length that it uses, named
 * `xstate-elect <cluster> <session> <lease>`. No name is held twice, so a lock that was once free is free for good.
 */
export class Locks {
  /** Absent in an insecure context. */
  readonly #manager: LockManager | undefined = globalThis.navigator?.locks;
  readonly #own = new Map<string, () => void>();
  readonly #held = new Map<string, boolean>();
  readonly #signal: AbortSignal;
  readonly #onFree: (name: string) => void;
  #stem = '';
  /** The locks of earlier clusters, whose leaders may not know yet that the site data was cleared. */
  #bygones: string[] = [];

  constructor(signal: AbortSignal, onFree: (name: string) => void) {
    this.#signal = signal;
    this.#onFree = onFree;
  }

  async join(cluster: string, session: string): Promise<void> {
    const ours = `${PREFIX}${cluster} `;
    // Nobody holds such a name, so nobody may take it for a lock.
    this.#stem = `${this.#manager ? ours : 'unlocked '}${session} `;
    const { held = [] } = (await this.#manager?.query()) ?? {};
    this.#bygones = held
      .map(({ name = '' }) => name)
      .filter((name) => name.startsWith(PREFIX) && !name.startsWith(ours));
    for (const name of this.#bygones) this.watch(name);
  }

  /** How long after joining a leader of an earlier cluster may still act. Without locks, nobody can tell if there is one. */
  quarantine(lease: number): number {
    const leases = this.#bygones.filter((name) => this.isHeld(name)).map((name) => Number(name.split(' ')[3]) || 0);
    return this.#manager ? Math.max(0, ...leases) : lease;
  }

  /** Resolves with the name for this session's grants of that length, once its lock is held. */
  async take(lease: number): Promise<string> {
    const name = this.#stem + lease;
    if (this.#own.has(name)) return name;
    const release = await new Promise<() => void>((resolve, reject) => {
      if (this.#manager) this.#manager.request(name, () => new Promise<void>(resolve)).catch(reject);
      else resolve(() => {});
    });
    this.#own.set(name, release);
    this.#held.set(name, true);
    if (this.#signal.aborted) release();
    return name;
  }

  owns(name: string): boolean {
    return this.#own.has(name);
  }

  /** Returns the names that it held. */
  release(): string[] {
    for (const release of this.#own.values()) release();
    return [...this.#own.keys()];
  }

  /** Undefined until it has been probed or watched. */
  isHeld(name: string): boolean | undefined {
    return this.#held.get(name);
  }

  async probe(name: string): Promise<void> {
    const isFree = await this.#managerOf(name)?.request(name, { mode: 'shared', ifAvailable: true }, Boolean);
    if (isFree) this.#held.set(name, false);
    else this.watch(name);
  }

  /** Shared, so that all waiters hear at once and a frozen one holds up nobody. */
  watch(name: string): void {
    if (this.#held.has(name)) return;
    this.#held.set(name, true);
    this.#managerOf(name)
      ?.request(name, { mode: 'shared', signal: this.#signal }, () => this.noteFree(name))
      .catch(() => {});
  }

  noteFree(name: string): void {
    if (this.#held.get(name) === false) return;
    this.#held.set(name, false);
    this.#onFree(name);
  }

  #managerOf(name: string): LockManager | undefined {
    return name.startsWith(PREFIX) ? this.#manager : undefined;
  }
}
