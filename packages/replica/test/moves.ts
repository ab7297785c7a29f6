import { describeSetup } from '@xstate-elect/communicate';
import { runtimeOf } from '@xstate-elect/processor';

// Moves in a scripted world `s`, for tests of one replica at a time.

const NEW_FIELDS = ['version', 'upgraded', 'floor'];

/** Makes these processors look like release 1: their letters, both ways, lose what that knows nothing of. */
export function asRelease1({ world }, ...ids) {
  const older = new Set(ids);
  const { route } = world.hooks;
  world.hooks.route = (letter) => {
    if (older.has(letter.from) || older.has(letter.to)) {
      const text = JSON.stringify(letter.message, (key, value) => (NEW_FIELDS.includes(key) ? undefined : value));
      letter.message = JSON.parse(text);
    }
    return route(letter);
  };
  return older;
}

let calls = 0;

/** Hands a request to a replica. Returns a function that gives the reply, once one has been sent. */
export function ask(s, to, space, key, body, from = 'asker') {
  const call = `asked.${++calls}`;
  const setup = describeSetup('fast', s.world.replicas);
  s.world.host(to).notify({ type: 'received', from, messages: [{ type: 'request', call, setup, space, key, body }] });
  return () => s.sent(({ message }) => message.call === call)[0]?.message;
}

export const renewal = (term, lease = 100) => ({ op: 'renew', term, lease, ticket: `t${term}`, holder: { id: 'p' } });

export const keysAt = (s, id) => runtimeOf(s.processorOf(id)).replica.size;
