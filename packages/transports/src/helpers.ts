import { quote, type TransportInput } from '@xstate-elect/communicate';

export const randomHex = (bytes: number): string => toHex(crypto.getRandomValues(new Uint8Array(bytes)));

export const toHex = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');

/** Names one run of a transport. Of two processes that claim one id, that with the lesser name began first. */
export const newInstance = (): string => `${Date.now().toString(16).padStart(12, '0')}${randomHex(10)}`;

/** Where a processor is found. A guest is nowhere, and the address of a configured replica may be empty. */
export const addressOf = ({ id, replicas, addresses, address }: TransportInput): string | undefined =>
  address ?? (replicas.includes(id) ? (addresses?.get(id) ?? '') : undefined);

export const idInUse = (id: string): string => `the id ${quote(id)} is already in use by another live process`;

export function parseUrl(text: string): URL | undefined {
  try {
    return new URL(text);
  } catch {
    return undefined;
  }
}

/** A URL's host name, without the brackets of an IPv6 address. */
export const bareHost = (host: string): string => host.replace(/^\[(.*)\]$/, '$1');

export const isCertificateError = ({ code = '' }: { code?: string }): boolean => /CERT|UNABLE_TO_VERIFY/.test(code);
