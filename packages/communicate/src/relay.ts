/**
 * Guests cannot reach each other, so a replica passes their letters on. A request to this space has the recipient's
 * id as its key, and gets no reply. The recipient hears its body as news of the topic `LETTERS`, or it is lost.
 */
export const RELAY = 'relay';

export const LETTERS = 'letters';
