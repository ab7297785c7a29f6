import { check, idSchema, quote } from '@xstate-elect/communicate';
import * as v from 'valibot';

export function checkPrefix(prefix: unknown): void {
  check(typeof prefix === 'string' && prefix.length <= 256, 'the prefix must be text of at most 256 characters');
  check(/^[\w-]+(\.[\w-]+)*$/.test(prefix), `the prefix must look like "my-app.elect", not ${quote(prefix)}`);
}

/** One token of a subject. Dots, wildcards and spaces are escaped as in a URL. */
const tokenOf = (id: string): string =>
  encodeURIComponent(id).replace(/[^\w%-]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);

/** Every subject has three tokens after its prefix, so those of two prefixes never meet. */
export const subjectOf = (prefix: string, to: string, from: string, kind: string): string =>
  `${prefix}.${tokenOf(to)}.${tokenOf(from)}.${kind}`;

/** Stands for the receiver of a `find`. No id has this token, since an escape is in upper case. */
const ALL = '%all';

export const findSubjectOf = (prefix: string, from: string): string => `${prefix}.${ALL}.${tokenOf(from)}.find`;

export const findInboxOf = (prefix: string): string => `${prefix}.${ALL}.*.find`;

export const inboxOf = (prefix: string, id: string): string => `${prefix}.${tokenOf(id)}.*.*`;

export function readSubject(subject: string): { from: string; kind: string } | undefined {
  const [token = '', kind = ''] = subject.split('.').slice(-2);
  try {
    const from = decodeURIComponent(token);
    return v.is(idSchema, from) ? { from, kind } : undefined;
  } catch {
    return undefined;
  }
}
