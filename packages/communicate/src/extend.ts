/**
 * `{ ...base, ...more }`, for hot paths. In Node 20 a literal that begins with a spread and then gains a key gets a
 * hidden class of its own every time, which costs microseconds to make, to read and to collect.
 */
export const extend = <Base extends object | undefined, More extends object>(base: Base, more: More) =>
  Object.assign({}, base, more) as Omit<NonNullable<Base>, keyof More> & More;
