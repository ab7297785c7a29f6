import { fileStorage } from '../../src/index';

/** A log behind promises. `put` rejects if the storage fails, and never settles once the log is closed. */
export function openLog(directory, replica) {
  return new Promise((resolve, reject) => {
    let fail = reject;
    const waiting = new Set();
    const put = (key, value) =>
      new Promise((durable, failed) => {
        waiting.add(failed);
        log.put(key, value, () => {
          waiting.delete(failed);
          durable();
        });
      });
    const log = fileStorage(directory).open(replica, {
      loaded(entries) {
        fail = (error) => {
          for (const failed of waiting) failed(error);
        };
        resolve({ entries: new Map(entries), put, close: () => log.close() });
      },
      failed: (error) => fail(error),
    });
  });
}
