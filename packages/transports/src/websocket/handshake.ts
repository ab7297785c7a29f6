import { idSchema, type Peer, quote, WIRE_VERSION, wholeSchema } from '@xstate-elect/communicate';
import * as v from 'valibot';
import { randomHex, toHex } from '../helpers';
import { TRANSPORT_LIMITS } from '../limits';
import type { Channel, Failure } from './channel';

export interface Identity {
  readonly id: string;
  /** Drawn at each start, so that a restart can be told from a second process with the same id. */
  readonly instance: string;
  /** It listens, and so it may be a replica. */
  readonly replica: boolean;
}

export interface Credentials extends Identity {
  readonly secret: string | undefined;
  /** Where others reach it. Empty for a guest. */
  readonly address: string;
}

/** Who answered an inquiry. */
export interface Sighting extends Peer {
  readonly instance: string;
}

const nonceSchema = v.pipe(v.string(), v.regex(/^[0-9a-f]{32}$/));

/** Every wire version must keep these fields, so that any two versions can detect that they differ. */
const versionSchema = v.looseObject({ type: v.literal('hello'), wire: wholeSchema });
const refusalSchema = v.object({ type: v.literal('refusal'), reason: v.string() });

const helloSchema = v.object({
  from: idSchema,
  to: idSchema,
  replica: v.boolean(),
  instance: nonceSchema,
  nonce: nonceSchema,
  /** The dialler only asks who is there. It then names itself as `to`, which a listener of release 1 refuses. */
  inquiry: v.optional(v.boolean()),
});
const challengeSchema = v.object({ type: v.literal('challenge'), instance: nonceSchema, nonce: nonceSchema });
const proofSchema = v.object({ type: v.literal('proof'), proof: v.string() });
const welcomeSchema = v.object({ type: v.literal('welcome'), proof: v.string() });
const introductionSchema = v.object({ ...welcomeSchema.entries, id: idSchema, address: v.string() });

type Hello = v.InferOutput<typeof helloSchema>;
type Challenge = v.InferOutput<typeof challengeSchema>;

const MALFORMED = 'malformed handshake';

const UNPROVED = { reason: 'it did not prove that it holds the secret', refusal: true };

/** The dialler's proof and the listener's. Each covers its role and all that both sides have said by then. */
async function prove(
  secret: string | undefined,
  hello: Hello,
  challenge: Challenge,
  introduction?: Peer,
): Promise<[string, string]> {
  if (secret === undefined) return ['', ''];
  const bytes = (text: string) => new TextEncoder().encode(text);
  const key = await crypto.subtle.importKey('raw', bytes(secret), { name: 'HMAC', hash: 'SHA-256' }, false, ['sign']);
  const { from, to, replica, instance, nonce } = hello;
  const said = [WIRE_VERSION, from, to, replica, instance, nonce, challenge.instance, challenge.nonce];
  const sign = async (...parts: unknown[]): Promise<string> =>
    toHex(new Uint8Array(await crypto.subtle.sign('HMAC', key, bytes(JSON.stringify(parts)))));
  const introduced = introduction ? [introduction.id, introduction.address] : [];
  return Promise.all([sign('xstate-elect dialler', ...said), sign('xstate-elect listener', ...said, ...introduced)]);
}

/** Takes the same time wherever the two differ. */
function matches(expected: string, given: string): boolean {
  let difference = expected.length ^ given.length;
  for (let at = 0; at < expected.length; at++) difference |= expected.charCodeAt(at) ^ given.charCodeAt(at);
  return difference === 0;
}

const sendJson = (channel: Channel, frame: object): void => channel.send(JSON.stringify(frame));

/** The reason is worded for the dialler, who shows it to its user. */
export function refuse(channel: Channel, reason: string): void {
  sendJson(channel, { type: 'refusal', reason });
  channel.close({ reason: `refused: ${reason}` });
}

/** Whether the listener was not the one that the dialler asked for. Release 1 says so in the same words. */
export const isMisdialled = ({ reason }: Failure): boolean => /^(refused: )?its replica list puts /.test(reason);

function parse(text: string): unknown {
  try {
    return text.length <= TRANSPORT_LIMITS.handshakeBytes ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

/** Takes the next frame. Anything else, or one more before its turn, ends the connection. */
function expect<Frame>(channel: Channel, schema: v.GenericSchema<unknown, Frame>, next: (frame: Frame) => void): void {
  channel.onText = (text) => {
    const frame = parse(text);
    channel.onText = () => channel.cut({ reason: MALFORMED });
    if (v.is(refusalSchema, frame)) channel.cut({ reason: frame.reason.slice(0, 500), refusal: true });
    else if (v.is(schema, frame)) next(frame as Frame);
    else channel.cut({ reason: MALFORMED });
  };
}

function withProofs(channel: Channel, proofs: ReturnType<typeof prove>, next: (proofs: [string, string]) => void) {
  proofs.then(
    (both) => channel.ended || next(both),
    (error) => channel.cut({ reason: String(error) }),
  );
}

/** The dialler proves itself first, so merely connecting yields nothing to guess the secret from. */
function greet(channel: Channel, me: Credentials, hello: Hello, next: (challenge: Challenge, theirs: string) => void) {
  sendJson(channel, { type: 'hello', wire: WIRE_VERSION, ...hello });
  const asked = performance.now();
  expect(channel, challengeSchema, (challenge) => {
    channel.roundTrip = performance.now() - asked;
    channel.onProgress();
    withProofs(channel, prove(me.secret, hello, challenge), ([ours, theirs]) => {
      sendJson(channel, { type: 'proof', proof: ours });
      next(challenge, theirs);
    });
  });
}

const helloOf = ({ id, replica, instance }: Identity, to: string): Hello => ({
  from: id,
  to,
  replica,
  instance,
  nonce: randomHex(16),
});

/** The dialler's half. */
export function initiate(channel: Channel, me: Credentials, to: string, done: (peer: Identity) => void): void {
  greet(channel, me, helloOf(me, to), ({ instance }, theirs) =>
    expect(channel, welcomeSchema, ({ proof }) => {
      if (matches(theirs, proof)) done({ id: to, instance, replica: true });
      else channel.cut(UNPROVED);
    }),
  );
}

/** The dialler's half, when it only wants to know who listens. The caller then closes the connection. */
export function inquire(channel: Channel, me: Credentials, done: (sighting: Sighting) => void): void {
  const hello = { ...helloOf(me, me.id), inquiry: true };
  greet(channel, me, hello, (challenge) =>
    expect(channel, introductionSchema, ({ id, address, proof }) =>
      withProofs(channel, prove(me.secret, hello, challenge, { id, address }), ([, theirs]) => {
        if (matches(theirs, proof)) done({ id, address, instance: challenge.instance });
        else channel.cut(UNPROVED);
      }),
    ),
  );
}

function explainProof(expected: string, given: string): string {
  if (expected === '') return 'it has no secret, but was offered one';
  return given === '' ? 'it needs a secret, but was offered none' : 'its secret is not the one offered';
}

/**
 * The listener's half. `proved` gets a peer that holds the secret, and either calls `welcome` or refuses it.
 * An inquiry is answered here, and so never meets the other connections of its sender.
 */
export function respond(channel: Channel, me: Credentials, proved: (peer: Identity, welcome: () => void) => void) {
  expect(channel, versionSchema, (hello) => {
    if (hello.wire !== WIRE_VERSION) return refuse(channel, `its wire version is ${WIRE_VERSION}, not ${hello.wire}`);
    if (!v.is(helloSchema, hello)) return channel.cut({ reason: MALFORMED });
    const challenge: Challenge = { type: 'challenge', instance: me.instance, nonce: randomHex(16) };
    const introduction = hello.inquiry && hello.to === hello.from ? { id: me.id, address: me.address } : undefined;
    withProofs(channel, prove(me.secret, hello, challenge, introduction), ([theirs, ours]) => {
      sendJson(channel, challenge);
      const asked = performance.now();
      expect(channel, proofSchema, ({ proof }) => {
        channel.roundTrip = performance.now() - asked;
        if (!matches(theirs, proof)) return refuse(channel, explainProof(theirs, proof));
        if (introduction) return sendJson(channel, { type: 'welcome', proof: ours, ...introduction });
        if (hello.to !== me.id) {
          return refuse(channel, `its replica list puts ${quote(me.id)} at that address, not ${quote(hello.to)}`);
        }
        const peer = { id: hello.from, instance: hello.instance, replica: hello.replica };
        proved(peer, () => sendJson(channel, { type: 'welcome', proof: ours }));
      });
    });
  });
}

/** Ends a connection whose handshake takes too long. Returns the way to call that off. */
export function limitHandshake(channel: Channel, extraTime = 0): () => void {
  const { handshakeTime } = TRANSPORT_LIMITS;
  const reason = `no handshake within the limit of ${handshakeTime} ms`;
  const timer = setTimeout(() => channel.cut({ reason }), handshakeTime + extraTime);
  return () => clearTimeout(timer);
}
