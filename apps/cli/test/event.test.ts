import { expect, it } from 'vitest';
import { readEvent } from '../src/actors/event';

it.each([
  ['{"type":"pay","amount":5}', { type: 'pay', amount: 5 }],
  [" { type: 'pay', items: ['tea',], }\r\n", { type: 'pay', items: ['tea'] }],
  [`'{"type":"pay"}'`, { type: 'pay' }],
  ['order.pay', { type: 'order.pay' }],
  ['支払う', { type: '支払う' }],
  ['{"type":"a","id":"12345678901234567890"}', { type: 'a', id: '12345678901234567890' }],
  [
    '{"type":"a","at":1767225600000000,"x":0.12345678901234566}',
    { type: 'a', at: 1767225600000000, x: 0.12345678901234566 },
  ],
])('takes %j', async (given, event) => {
  expect(JSON.parse(await readEvent(given))).toEqual(event);
});

it.each([
  [' ', /the event is empty/],
  ['{type:pay}', /is not JSON .*keep its quotes from the shell/],
  ['type:pay', /is not JSON/],
  ['{“type”: “pay”}', /use straight quotes/],
  ['{"type":"pay"', /is not JSON \(invalid end of input/],
  ['{"amount":5}', /an object with a type/],
  ['[{"type":"pay"}]', /an object with a type/],
  ['null', /an object with a type/],
  ['xstate.stop', /must not start with "xstate."/],
  ['{"type":"a","id":-12345678901234567890}', /"12345678901234567890" would lose digits/],
  ['{"type":"a","x":1e999}', /holds Infinity at x/],
  ['{"type":"caf\ufffd"}', /not UTF-8/],
])('refuses %j', async (given, cause) => {
  await expect(readEvent(given)).rejects.toThrow(cause);
});
