import { check, checkKey, type Request, type TransportCommand, warnOfUnknown } from '@xstate-elect/communicate';
import { afterTurn } from '@xstate-elect/event-loop';
import { type Database, runtimeOf } from '@xstate-elect/processor';
import { parentOf } from '@xstate-elect/xstate-adapter';
import { type AnyActorRef, fromCallback } from 'xstate';
import type { DatabaseAdapter, DatabaseConnection, DatabaseOptions } from './adapter';
import { safeName } from './core/names';
import { Session } from './core/session';

/** The simulator has an event loop of its own, so `defer` is an input. */
export function databaseOn(connect: () => DatabaseConnection, defer: (task: () => void) => void): Database {
  const transport = fromCallback<TransportCommand>(({ self, sendBack: notify, receive }) => {
    let session: Session | undefined;
    receive(({ message }) => {
      // The processor has no runtime yet when its transport starts.
      session ??= new Session({
        runtime: runtimeOf(parentOf(parentOf(self) as AnyActorRef) as AnyActorRef),
        connection: connect(),
        defer,
        notify,
      });
      session.send(message as Request);
    });
    return () => session?.stop();
  });
  return { transport };
}

/** Makes the `database` option of `startProcessor` from an adapter. Each processor connects with its first call. */
export function defineDatabase(adapter: DatabaseAdapter, options?: DatabaseOptions): Database {
  check(typeof adapter === 'function', 'the adapter must be a function');
  check(options === undefined || typeof options === 'object', "a database's options must be an object");
  warnOfUnknown('a database', options, ['namespace']);
  const namespace = safeName(checkKey('namespace', options?.namespace ?? 'default'));
  return databaseOn(() => adapter(namespace), afterTurn);
}
