import * as v from 'valibot';
import { idSchema, keySchema, wholeSchema } from './schemas';
import type { Space } from './space';

/** The space that a batch is addressed to. Only an upgraded cluster serves it. */
export const BATCH = 'batch';

/** A replica serves a batch in one turn of its event loop. */
export const MOST_BATCHED = 1000;

const batchSchema = v.object({
  space: idSchema,
  requests: v.pipe(v.array(v.tuple([keySchema, v.unknown()])), v.maxLength(MOST_BATCHED)),
});

/** Requests to many registers of one space, as keys and bodies. Each is served as if it had come alone. */
export type Batch = v.InferOutput<typeof batchSchema>;

const declinedSchema = v.array(wholeSchema);

/** A batch always gets a vote, whose body lists the places of the requests that got none. It has no registers. */
export const batchSpace: Space<never, Batch> = {
  isRequest: (body): body is Batch => v.is(batchSchema, body),
  isAnswer: (_, verdict, body) => verdict === 'ok' && v.is(declinedSchema, body),
  serve: () => ({ verdict: 'ok', body: [] }),
  merge: (state) => state,
  restore: () => undefined,
};
