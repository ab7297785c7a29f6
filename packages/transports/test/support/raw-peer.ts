import { createHmac, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { WebSocket } from 'ws';

// The wire format as docs/formats.md gives it, written without the transport's code.

export const nonce = () => randomBytes(16).toString('hex');

export function proofOf(secret, role, hello, challenge, ...introduction) {
  const said = [hello.wire, hello.from, hello.to, hello.replica, hello.instance, hello.nonce];
  const text = JSON.stringify([`xstate-elect ${role}`, ...said, challenge.instance, challenge.nonce, ...introduction]);
  return secret ? createHmac('sha256', secret).update(text).digest('hex') : '';
}

export function wrap(socket) {
  const frames = [];
  let wake = () => {};
  socket.on('error', () => {});
  socket.on('message', (data) => {
    const text = String(data);
    if (text === '?' && peer.answersPings) socket.send('!');
    else if (text !== '?') frames.push(JSON.parse(text));
    wake();
  });
  const closed = new Promise((resolve) => socket.on('close', resolve)).finally(() => wake());
  onTestFinished(() => socket.terminate());
  const peer = {
    socket,
    closed,
    frames,
    answersPings: true,
    say: (frame) => socket.send(JSON.stringify(frame)),
    /** The next frame, or undefined once the connection has closed. */
    async next() {
      while (frames.length === 0 && socket.readyState !== WebSocket.CLOSED) {
        await new Promise((resolve) => {
          wake = resolve;
        });
      }
      return frames.shift();
    },
  };
  return peer;
}

export async function dial(address, options = {}) {
  const peer = wrap(new WebSocket(address, 'xstate-elect', options));
  await once(peer.socket, 'open');
  return peer;
}

export const helloOf = (fields = {}) => ({
  ...{ type: 'hello', wire: 1, from: 'raw', to: 'a', replica: false, instance: nonce(), nonce: nonce() },
  ...fields,
});

/** Goes through the handshake. `answer` is the welcome or the refusal. */
export async function greet(address, secret, fields = {}) {
  const peer = await dial(address);
  const hello = helloOf(fields);
  peer.say(hello);
  const challenge = await peer.next();
  const proof = { type: 'proof', proof: proofOf(secret, 'dialler', hello, challenge) };
  peer.say(proof);
  return Object.assign(peer, { hello, challenge, proof, answer: await peer.next() });
}

export const request = (space, key, body, setup = '1 fast a') => ({
  type: 'request',
  call: 'c',
  setup,
  space,
  key,
  body,
});

export const ping = (setup = undefined) => request('cluster', '', { op: 'ping' }, setup);
