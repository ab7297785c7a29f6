import { check, quote } from '@xstate-elect/communicate';

const PATTERN =
  /^(\d{1,8})\.(?:(crash|restart|pause|resume|cut|add|remove)\.([pr]\d{1,2}|op)|(hold|release)\.(\d{1,8})|(heal))$/;

/** What the user can do to a run. */
export type Action =
  | { readonly verb: 'crash' | 'restart' | 'pause' | 'resume' | 'cut'; readonly id: string }
  | { readonly verb: 'add' | 'remove'; readonly id: string }
  | { readonly verb: 'hold' | 'release'; readonly letter: number }
  | { readonly verb: 'heal' };

/** An action, taken after `at` steps. It is a step itself, so that stepping back undoes it. */
export type Intervention = Action & { readonly at: number };

export const MOST_INTERVENTIONS = 200;

export function formatIntervention(intervention: Intervention): string {
  const target = 'id' in intervention ? [intervention.id] : 'letter' in intervention ? [intervention.letter] : [];
  return [intervention.at, intervention.verb, ...target].join('.');
}

function parseIntervention(text: string): Intervention {
  const [, step, fault, id, delay, letter] = PATTERN.exec(text) ?? [];
  check(step !== undefined, `${quote(text)} is not an intervention, such as 40.crash.p0`);
  const at = Number(step);
  if (fault) return { at, verb: fault, id } as Intervention;
  return delay ? ({ at, verb: delay, letter: Number(letter) } as Intervention) : { at, verb: 'heal' };
}

export const formatInterventions = (interventions: readonly Intervention[]): string =>
  interventions.map(formatIntervention).join('_');

export function parseInterventions(text: string): Intervention[] {
  const parts = text === '' ? [] : text.split('_');
  check(parts.length <= MOST_INTERVENTIONS, `a run takes at most ${MOST_INTERVENTIONS} interventions`);
  const interventions = parts.map(parseIntervention);
  const rise = interventions.every(({ at }, index) => at > (interventions[index - 1]?.at ?? -1));
  check(rise, 'each intervention must come at a later step than the one before it');
  return interventions;
}
