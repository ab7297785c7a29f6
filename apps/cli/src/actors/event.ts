import { ACTOR_LIMITS, checkEvent } from '@xstate-elect/cluster-actors/tools/index';
import { check, InvalidInputError, quote } from '@xstate-elect/communicate';
import JSON5 from 'json5';
import type { AnyEventObject } from 'xstate';
import { decode } from '../files';

const EXAMPLE = `'{"type":"pay","amount":5}'`;

/** What is left of an object once a shell has expanded its braces, as `type:pay`, is no type. */
const BARE_TYPE = /^[\p{L}_$][\p{L}\p{M}\p{N}_$./-]*$/u;
const STRINGS = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/gs;
const LONG_WHOLE_NUMBERS = /(?<![\w.])\d{16,}(?![\w.])/g;

/** In bytes. It leaves room for indentation, and for characters of several bytes. */
const INPUT_LIMIT = 8 * ACTOR_LIMITS.eventLength;

async function readInput(): Promise<string> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of process.stdin) {
    length += chunk.length;
    check(length <= INPUT_LIMIT, `the event is longer than the limit of ${ACTOR_LIMITS.eventLength} characters`);
    chunks.push(chunk);
  }
  return decode(Buffer.concat(chunks));
}

/** JSON, or an object as JavaScript writes it. */
function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // JSON5's parser is slower, and warns of line separators that JSON allows.
  }
  try {
    return JSON5.parse(text);
  } catch (error) {
    const reason = (error as Error).message.replace('JSON5: ', '');
    const advice = /[“”‘’]/.test(text) ? 'use straight quotes' : 'keep its quotes from the shell';
    throw new InvalidInputError(`the event ${quote(text)} is not JSON (${reason}): ${advice}, as in ${EXAMPLE}`);
  }
}

/** An id of 64 bits would reach the machine as another number. */
function checkNumbers(text: string): void {
  for (const digits of text.replace(STRINGS, '').match(LONG_WHOLE_NUMBERS) ?? []) {
    const isKept = String(Number(digits)) === digits;
    check(isKept, `the event's number ${quote(digits)} would lose digits: put it in quotes`);
  }
}

/** The JSON text of an event that is given as JSON, as its type alone or, with `-`, on stdin. */
export async function readEvent(given: string): Promise<string> {
  // Windows's cmd passes single quotes on.
  const text = (given === '-' ? await readInput() : given).trim().replace(/^'(\{.*\})'$/s, '$1');
  check(text !== '', `the event is empty: give its type, or JSON such as ${EXAMPLE}`);
  // Every byte that cannot be decoded becomes U+FFFD, and would be stored so.
  check(!text.includes('\ufffd'), 'the event is not UTF-8 text');
  if (BARE_TYPE.test(text) && !/^(null|undefined|true|false)$/.test(text)) return checkEvent({ type: text });
  const event = parse(text);
  checkNumbers(text);
  return checkEvent(event as AnyEventObject);
}
