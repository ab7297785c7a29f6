import { transportChecks } from '../../../transports/src/conformance';
import { broadcastTransport } from '../../../xstate-elect/src/browser';

/** Rejects at the first check that fails, and otherwise says how many ran. */
globalThis.checkBroadcast = async () => {
  for (const { name, run } of transportChecks) await run(() => ({ transport: () => broadcastTransport({ name }) }));
  return transportChecks.length;
};
