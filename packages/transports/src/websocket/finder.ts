import { type Missing, oneLine, type Peer } from '@xstate-elect/communicate';
import type { Notify } from '../define';
import { idInUse } from '../helpers';
import { TRANSPORT_LIMITS } from '../limits';
import { type Channel, CLOSED_EARLY, cannotOpen, type Failure, NOT_OPENED } from './channel';
import { type Credentials, inquire, isMisdialled, type Sighting } from './handshake';

const { addresses: mostAddresses, findTime, findSilence } = TRANSPORT_LIMITS;

const SILENT: Failure = { reason: 'it does not answer' };
const TOO_OLD = 'it runs a release that cannot be joined: upgrade it first';
const TOO_MANY = `join leads to more than the limit of ${mostAddresses} addresses`;

/** One of the addresses that a URL of `join` stands for. */
export interface Target {
  readonly address: string;
  /** 4 or 6, if it is an IP address that a name resolved to. */
  readonly family?: number;
  connect(): Channel;
}

export interface FinderSettings {
  readonly me: Credentials;
  readonly join: readonly URL[];
  readonly notify: Notify;
  /** Never rejects. */
  resolve(url: URL): Promise<readonly Target[] | Failure>;
}

interface Result extends Omit<Target, 'connect'> {
  readonly sighting?: Sighting;
  readonly failure?: Failure;
}

/**
 * A name such as `localhost` has an IPv4 and an IPv6 address for each host, which may listen on only one. So a family
 * at which nothing listens at all is left out, if as many addresses of the other family have answered.
 */
function withoutUnusedFamily(results: Result[]): Result[] {
  const answers = results.filter(({ sighting }) => sighting).length;
  return results.filter(({ family }) => {
    const kin = results.filter((other) => other.family === family);
    return kin.length > answers || !kin.every(({ failure }) => failure?.vacant);
  });
}

function summarise(me: Credentials, results: readonly Result[]): { peers: Peer[]; missing: Missing[] } {
  const instances = new Map([[me.id, me.instance]]);
  const peers = new Map<string, Peer>();
  const missing: Missing[] = [];
  for (const { address, sighting, failure = SILENT } of results) {
    if (!sighting) {
      // Only a replica that does not know inquiries takes one for a call to the wrong address.
      const reason = isMisdialled(failure) ? TOO_OLD : oneLine(failure.reason);
      missing.push({ address, reason, ...(failure.refusal && { isRefusal: true }) });
    } else if ((instances.get(sighting.id) ?? sighting.instance) !== sighting.instance) {
      missing.push({ address, reason: idInUse(sighting.id) });
    } else {
      instances.set(sighting.id, sighting.instance);
      peers.set(sighting.id, { id: sighting.id, address: sighting.address });
    }
  }
  return { peers: [...peers.values()], missing };
}

/** Learns who is at each address of `join`, on short connections that never become part of the mesh. */
export class Finder {
  readonly #settings: FinderSettings;
  /** Each ends one wait of the search that is under way. */
  readonly #waits = new Set<() => void>();
  #phase: 'idle' | 'searching' | 'late' | 'stopped' = 'idle';
  #room = 0;

  constructor(settings: FinderSettings) {
    this.#settings = settings;
  }

  /** A search that is under way answers for this one too. */
  find(): void {
    if (this.#phase !== 'idle') return;
    const { me, join, notify } = this.#settings;
    this.#phase = 'searching';
    this.#room = mostAddresses;
    const timer = setTimeout(() => this.#giveUp('late'), findTime);
    void Promise.all(join.map((url) => this.#search(url))).then((results) => {
      clearTimeout(timer);
      if (this.#phase === 'stopped') return;
      this.#phase = 'idle';
      this.#waits.clear();
      notify({ type: 'found', ...summarise(me, results.flat()) });
    });
  }

  stop(): void {
    this.#giveUp('stopped');
  }

  #giveUp(phase: 'late' | 'stopped'): void {
    if (this.#phase !== 'stopped') this.#phase = phase;
    for (const end of this.#waits) end();
  }

  async #search(url: URL): Promise<Result[]> {
    const targets = await new Promise<readonly Target[] | Failure>((settle) => {
      this.#waits.add(() => settle({ reason: 'its host name could not be looked up in time' }));
      void this.#settings.resolve(url).then(settle);
    });
    if ('reason' in targets) return [{ address: url.href, failure: targets }];
    const chosen = targets.slice(0, this.#room);
    this.#room -= chosen.length;
    const results = await Promise.all(chosen.map(async (target) => ({ ...target, ...(await this.#visit(target)) })));
    const excess = chosen.length < targets.length ? [{ address: url.href, failure: { reason: TOO_MANY } }] : [];
    return [...withoutUnusedFamily(results), ...excess];
  }

  #visit(target: Target): Promise<Pick<Result, 'sighting' | 'failure'>> {
    return new Promise<Pick<Result, 'sighting' | 'failure'>>((settle) => {
      if (this.#phase !== 'searching') return settle({});
      const channel = target.connect();
      const giveUp = (): void => channel.cut(SILENT);
      let timer = setTimeout(giveUp, findSilence);
      let unexplained = NOT_OPENED;
      this.#waits.add(giveUp);
      channel.onProgress = () => {
        clearTimeout(timer);
        timer = setTimeout(giveUp, findSilence);
      };
      channel.onOpen = () => {
        unexplained = CLOSED_EARLY;
        channel.onProgress();
        inquire(channel, this.#settings.me, (sighting) => {
          settle({ sighting });
          channel.close();
        });
      };
      channel.onEnd = (failure = unexplained) => {
        clearTimeout(timer);
        settle({ failure });
      };
    }).catch((error: Error) => ({ failure: cannotOpen(error) }));
  }
}
