import { check, checkKey, type Transport, type TransportCommand, type TransportInput } from '@xstate-elect/communicate';
import * as v from 'valibot';
import { fromCallback } from 'xstate';

export interface BroadcastTransportOptions {
  /** The channel, which no other cluster may use. */
  readonly name: string;
}

const envelopeSchema = v.object({ from: v.string(), to: v.array(v.string()), message: v.unknown() });

/** For a fixed set of workers or frames. Every processor on the channel sees each message, and keeps its own. */
export function broadcastTransport(options: BroadcastTransportOptions): Transport {
  check(typeof options === 'object' && options !== null, "broadcastTransport needs options: the channel's name");
  const name = checkKey("channel's name", options.name);
  return fromCallback<TransportCommand, TransportInput>(({ input: { id }, sendBack, receive }) => {
    const channel = new BroadcastChannel(name);
    channel.onmessage = ({ data }) => {
      if (!v.is(envelopeSchema, data)) sendBack({ type: 'dropped', from: name, reason: 'malformed message' });
      else if (data.to.includes(id)) sendBack({ type: 'received', from: data.from, messages: [data.message] });
    };
    receive(({ to, message }) => channel.postMessage({ from: id, to, message }));
    return () => channel.close();
  });
}
