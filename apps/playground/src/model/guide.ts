import { CASES, type CaseName } from './cases';
import type { Move } from './moves';
import { Session } from './session';

export interface Stop {
  readonly at: number;
  readonly text: string;
  readonly focus: string | undefined;
}

export interface Guide {
  readonly name: CaseName;
  readonly moves: readonly Move[];
  readonly stops: readonly Stop[];
}

/** Runs a case once, unseen, to learn at which steps its beats fall. */
export function rehearse(name: CaseName): Guide {
  const { settings, beats } = CASES[name];
  const session = new Session(settings);
  const moves: Move[] = [];
  try {
    const stops = beats.map(({ act, until, say, focus }, index) => {
      for (const action of act?.(session.frame()) ?? []) {
        moves.push({ ...action, at: session.step });
        session.advance(moves.at(-1));
      }
      while (!until(session.frame())) {
        if (session.isOver) throw new Error(`the case ${name} ended before its part ${index + 1}`);
        session.advance();
      }
      const frame = session.frame();
      return { at: frame.step, text: say(frame), focus: focus?.(frame) };
    });
    return { name, moves, stops };
  } finally {
    session.stop();
  }
}
