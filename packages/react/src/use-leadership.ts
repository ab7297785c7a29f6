import { warnOfUnknown } from '@xstate-elect/communicate';
import type { Leader, LeaseOptions } from '@xstate-elect/leadership';
import { encodeValue } from '@xstate-elect/leadership/leader';
import type { Processor } from '@xstate-elect/processor';
import { useEffect, useMemo, useState, useSyncExternalStore } from 'react';
import { Candidacy, FOLLOWING, Intent } from './candidacy';

export interface UseLeadershipOptions extends LeaseOptions {
  readonly key: string;
}

export interface Leadership {
  readonly isLeader: boolean;
  /** This component's fencing token while it leads, and null otherwise. */
  readonly token: number | null;
  /** Whoever leads, here or elsewhere. Null if nobody does, or if that is not known yet. */
  readonly leader: Leader | null;
  /** Gives up leading and waiting, until `campaign`. */
  resign(): void;
  campaign(): void;
}

/**
 * Campaigns for the key while the component is mounted. A change of any option resigns and campaigns anew.
 * Bad options and a failed processor are thrown to the nearest error boundary.
 */
export function useLeadership(processor: Processor, options: UseLeadershipOptions): Leadership {
  const { key, lease, grace, value } = options ?? {};
  warnOfUnknown('useLeadership', options, ['key', 'lease', 'grace', 'value']);
  // By its text, so that an object literal is the same value on every render.
  const text = encodeValue(value);
  const [intent] = useState(() => new Intent());
  const candidacy = useMemo(
    () => new Candidacy(processor, { key, lease, grace, value: text && JSON.parse(text) }, intent),
    [processor, key, lease, grace, text, intent],
  );
  const { token, leader, failure } = useSyncExternalStore(candidacy.subscribe, candidacy.read, () => FOLLOWING);
  useEffect(() => (token === null ? undefined : candidacy.holdEffects()), [candidacy, token]);
  if (failure) throw failure.error;
  return { isLeader: token !== null, token, leader, resign: intent.resign, campaign: intent.campaign };
}
