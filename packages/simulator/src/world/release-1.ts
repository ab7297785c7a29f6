import type { Message } from '@xstate-elect/communicate';

/** `ticket` is new only in a release. */
const NEWER_FIELDS = ['orLater', 'rest', 'linger', 'version', 'upgraded', 'followsList'];

/** A message as a host of release 1 would have written or read it: without the fields that came later. */
export function asRelease1(message: Message): Message {
  if (message.type !== 'request' && message.type !== 'reply') return message;
  const { body } = message;
  const older = message.type === 'reply' ? { ...message, floor: undefined } : { ...message, epoch: undefined };
  if (typeof body !== 'object' || body === null || Array.isArray(body)) return older;
  const isKnown = (field: string): boolean =>
    !NEWER_FIELDS.includes(field) && (field !== 'ticket' || (body as { op?: string }).op !== 'release');
  return { ...older, body: Object.fromEntries(Object.entries(body).filter(([field]) => isKnown(field))) };
}
