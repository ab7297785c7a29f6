import { TOO_LARGE } from '../frames';
import { isCertificateError } from '../helpers';
import type { Failure } from './channel';

const RESET = 'the connection was reset';

const UNREACHABLE = new Map([
  ['ECONNREFUSED', 'the connection was refused: nothing listens at its address'],
  ['ECONNRESET', RESET],
  ['EPIPE', RESET],
  ['ETIMEDOUT', 'the connection timed out'],
  ['EHOSTUNREACH', 'there is no route to its host'],
  ['ENETUNREACH', 'there is no route to its network'],
]);

const NO_DESCRIPTORS = 'this process has no file descriptor left';

const OTHER_CAUSES = new Map([
  ['WS_ERR_UNSUPPORTED_MESSAGE_LENGTH', TOO_LARGE],
  ['ENOTFOUND', 'its host name is unknown'],
  ['EAI_AGAIN', 'its host name could not be looked up'],
  ['EMFILE', NO_DESCRIPTORS],
  ['ENFILE', NO_DESCRIPTORS],
]);

/**
 * Words a socket's error for the user. One cause must always give the same text, since only a change is reported.
 * `awaitsPlainUpgrade` is whether a request has gone out without TLS, and has had no answer.
 */
export function explain(error: NodeJS.ErrnoException & { address?: string }, awaitsPlainUpgrade: boolean): Failure {
  const { code = '', message, address } = error;
  // A machine without IPv6 may still list ::1 as an address of localhost.
  const vacant = code === 'ECONNREFUSED' || address === '::1';
  const unreachable = UNREACHABLE.get(code);
  if (awaitsPlainUpgrade && (unreachable === RESET || code.startsWith('HPE_'))) {
    return { reason: 'it hung up without an HTTP answer: if it uses TLS, its address needs wss://', unreachable: true };
  }
  if (unreachable) return { reason: unreachable, unreachable: true, vacant };
  if (isCertificateError({ code })) return { reason: `its certificate is not trusted: ${message}`, refusal: true };
  if (/wrong.version.number|packet.length.too.long/i.test(`${code} ${message}`)) {
    return { reason: 'it does not use TLS, so its address needs ws://, not wss://' };
  }
  // OpenSSL's messages start with the id of a thread.
  const reason = OTHER_CAUSES.get(code) ?? `the connection failed: ${message.replace(/\w+:error:/, '').trim()}`;
  return { reason, vacant };
}

export function explainStatus(status: number | undefined): Failure {
  const advice = status !== undefined && status >= 500 ? 'a proxy may not reach it' : 'check the path in its address';
  return { reason: `it answered HTTP ${status} and opened no WebSocket: ${advice}` };
}
