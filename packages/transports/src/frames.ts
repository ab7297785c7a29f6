import type { TransportEvent } from '@xstate-elect/communicate';
import { TRANSPORT_LIMITS } from './limits';

const { frameBytes, frameMessages, frameValues, depth: deepest } = TRANSPORT_LIMITS;

export const TOO_LARGE = `a message is larger than the limit of ${frameBytes} bytes`;

const [QUOTE, BACKSLASH, COMMA, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [34, 92, 44, 91, 93, 123, 125];

/** Where the string that opens at `start` closes. */
function endOfString(text: string, start: number): number {
  for (let at = text.indexOf('"', start + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    let before = at - 1;
    while (text.charCodeAt(before) === BACKSLASH) before--;
    if ((at - before) % 2 === 1) return at;
  }
  return text.length;
}

/** Runs before the parser, which would build whatever it is given. */
function findExcess(text: string): string | undefined {
  let depth = 0;
  let values = 0;
  for (let at = 0; at < text.length; at++) {
    const mark = text.charCodeAt(at);
    if (mark === QUOTE) at = endOfString(text, at);
    else if (mark === CLOSE_LIST || mark === CLOSE_OBJECT) depth--;
    else if (mark === COMMA || mark === OPEN_LIST || mark === OPEN_OBJECT) {
      if (mark !== COMMA && ++depth > deepest) return `a frame is nested deeper than the limit of ${deepest}`;
      if (++values > frameValues) return `a frame holds more than the limit of ${frameValues} values`;
    }
  }
  return undefined;
}

function parse(text: string): unknown[] | string {
  const excess = findExcess(text);
  if (excess) return excess;
  let messages: unknown;
  try {
    messages = JSON.parse(text);
  } catch {
    return 'a frame is not JSON';
  }
  if (!Array.isArray(messages)) return 'a frame is not a list of messages';
  return messages.length > frameMessages ? `a frame holds more than the limit of ${frameMessages} messages` : messages;
}

/** The messages of a frame, or why it is thrown away. */
export function readFrame(from: string, text: string): TransportEvent {
  const messages = parse(text);
  return typeof messages === 'string'
    ? { type: 'dropped', from, reason: messages }
    : { type: 'received', from, messages };
}

/** A message as JSON text, unless no frame can hold it. */
export function writeMessage(message: unknown): string | undefined {
  const text = JSON.stringify(message);
  const room = frameBytes - '[]'.length;
  // A code unit takes one to three bytes, so nearly every message is spared the encoding.
  const fits = text.length * 3 <= room || (text.length <= room && new TextEncoder().encode(text).length <= room);
  return fits ? text : undefined;
}
