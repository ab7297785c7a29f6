import type { Serving } from '@xstate-elect/communicate';
import { type Lease, liveGrant } from './lease';
import type { Listing, ListingPage } from './messages';

const PAGE_HOLDERS = 1000;
/** Keys and values may be long, so a page also ends after this many characters of them. */
const PAGE_LENGTH = 100_000;

const firstOf = (listing: Listing): Listing => listing.sort((a, b) => (a.key < b.key ? -1 : 1)).slice(0, PAGE_HOLDERS);

/** The live holders whose keys come next after `after`, in order. It never sorts more than two pages at once. */
export function listHolders(
  { all, now }: Serving<Lease>,
  after: string,
  isWanted: (key: string) => boolean,
): ListingPage {
  let remaining: number | undefined;
  let found: Listing = [];
  let last: string | undefined;
  for (const [key, state] of all()) {
    const grant = liveGrant(state, now);
    if (!grant?.holder || key <= after || key > (last ?? key) || !isWanted(key)) continue;
    remaining = Math.min(remaining ?? grant.lease, grant.end - now, grant.lease);
    if (found.push({ key, token: grant.term, holder: grant.holder }) < 2 * PAGE_HOLDERS) continue;
    found = firstOf(found);
    last = found.at(-1)?.key;
  }
  let length = 0;
  const holders = firstOf(found).filter(({ key, holder }) => {
    const fits = length < PAGE_LENGTH;
    length += key.length + (holder.value?.length ?? 0);
    return fits;
  });
  return { holders, remaining, more: last !== undefined || holders.length < found.length };
}
