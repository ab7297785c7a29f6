import * as v from 'valibot';
import { LIMITS } from './limits';

export const wholeSchema = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
export const idSchema = v.pipe(v.string(), v.maxLength(LIMITS.idLength));
// A name's key is its number and its pool, so it is a little longer than a user's.
export const keySchema = v.pipe(v.string(), v.maxLength(LIMITS.keyLength + 32));
