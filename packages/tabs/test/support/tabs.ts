import { expect } from 'vitest';
import { until } from './site';

// For tabs that run pages/tab.ts.

/** No test waits this long, so a hand-over under it did not come of a lease running out. */
export const LONG = { lease: 600_000, grace: 1000 };

/** The tab's token if it leads now. */
export const tokenOf = (tab) => tab.run(() => (globalThis.term?.isLeader() ? term.token : null));

export const leads = (tab, token) => until(async () => expect(await tokenOf(tab)).toBe(token));

export const follows = (tab, token) =>
  until(async () => expect([await tokenOf(tab), await tab.run(() => globalThis.leader?.token)]).toEqual([null, token]));

export const storyOf = (tab) => tab.run(() => log.map(({ type, token }) => `${type} ${token}`));

export const timeOf = (tab, type) => tab.run((type) => log.find((entry) => entry.type === type)?.at, type);

export async function standing(site, options, tabOptions) {
  const tab = await site.open(tabOptions);
  await tab.run((options) => stand(options), options);
  return tab;
}

/** A leader with token 1, and a follower in front of it. */
export async function pair(site, options, tabOptions) {
  const first = await standing(site, options, tabOptions);
  await leads(first, 1);
  const second = await standing(site, options, tabOptions);
  await follows(second, 1);
  return [first, second];
}
