const own = new WeakSet<object>();

/** Marks an event that one of our actors sends its parent, so that a user's event of the same type cannot pass for it. */
export function ownEvent<const Event extends object>(event: Event): Event {
  own.add(event);
  return event;
}

export const isOwnEvent = (event: object): boolean => own.has(event);
