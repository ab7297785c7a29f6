import { check, quote } from '@xstate-elect/communicate';
import { checkAddress, natsOf, ON_NATS, placeOf } from '../cluster';
import type { ServeOptions } from './options';

/** Where the others reach this replica. */
export function ownAddress(options: ServeOptions): string {
  const { id, address, voters, bootstrap } = options;
  const place = placeOf(options);
  if ('join' in place) {
    check(!bootstrap, '--bootstrap needs --cluster');
    if (natsOf(options) !== undefined) return ON_NATS;
    check(address !== undefined, 'serve --join needs --address or XSTATE_ELECT_ADDRESS: where the others reach it');
    return checkAddress('--address', address.trim());
  }
  check(address === undefined && voters === undefined, '--address and --voters need --join, in place of --cluster');
  check(id !== undefined, 'serve --cluster needs --id: which of the replicas this is');
  const ids = Object.keys(place.replicas);
  check(ids.includes(id), `the id ${quote(id)} is not in the cluster list: ${ids.join(', ')}`);
  return place.replicas[id] as string;
}
