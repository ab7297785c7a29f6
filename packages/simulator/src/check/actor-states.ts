import { type ActorHistory, NEVER, type Request, timerOf, type View } from './actor-history';
import type { Report } from './calls';

const show = ({ applied }: View): string => `[${applied.join(' ')}]`;
const startsWith = (long: View, short: View): boolean => short.applied.every((name, at) => long.applied[at] === name);

/** An entity begins a new life after each delete. Its first event tells its lives apart. */
const lifeOf = ({ applied }: View): string | undefined => applied[0];

const isSentBefore = (a: Request, b: Request | undefined): boolean => a.sender === b?.sender && a.from < b.from;

/** Whether `a`, if it took effect at all, is sure to have done so before `b`. */
const precedes = (a: Request, b: Request): boolean => a.to < b.from || isSentBefore(a, b);
const precedesView = (a: Request, b: View): boolean => a.to < b.from || isSentBefore(a, b.request) || a === b.request;
const isShownBefore = (a: View, b: View): boolean =>
  a.to < b.from || (a.watcher !== undefined && a.watcher === b.watcher && a.to < b.to);

/** What one state holds, taken alone. */
function checkView({ actor, requests }: ActorHistory, view: View, report: Report): void {
  const { applied, at } = view;
  const where = `${actor} showed ${show(view)}`;
  const earlier: Request[] = [];
  for (const [place, name] of applied.entries()) {
    const request = requests.get(name);
    const isAgain = applied.indexOf(name) < place;
    if (!request || request.from > view.to) {
      const isSet = earlier.some((one) => one.timer !== undefined && timerOf(one.request) === name);
      if (!isSet) report('applied-once', at, `${where}, but nobody had sent ${name}`);
      else if (isAgain) report('applied-once', at, `${where}: the timer ${name} fired twice`);
      continue;
    }
    if (isAgain) report('applied-once', at, `${where}: ${name} was applied twice`);
    if (request.answer?.outcome === 'refused') report('refused-stays-out', at, `${where}, but ${name} was refused`);
    const later = earlier.find((one) => precedes(request, one));
    if (later && !isAgain) report('in-order', at, `${where}, but ${name} came before ${later.request}`);
    earlier.push(request);
  }
}

/** Each event is in one life only, and so is one of the asks that share an id. */
function checkOnce({ actor, requests, views }: ActorHistory, report: Report): void {
  const lives = new Map<string, string | undefined>();
  const asks = new Map<string, string>();
  for (const view of views) {
    for (const name of view.applied) {
      if ((lives.get(name) ?? lifeOf(view)) !== lifeOf(view))
        report('applied-once', view.at, `${actor} showed ${name} after two different beginnings`);
      lives.set(name, lifeOf(view));
      const id = requests.get(name)?.id;
      if (id === undefined) continue;
      const first = asks.get(id) ?? name;
      if (first !== name) report('asked-once', view.at, `${actor} applied ${first} and ${name}, which share an id`);
      asks.set(id, first);
    }
  }
}

function checkNothingTakenBack({ actor, requests, views }: ActorHistory, deletes: Request[], report: Report): void {
  const mayBeDeleted = (old: View, next: View): boolean =>
    deletes.some(
      (one) =>
        one.from < next.to &&
        !precedesView(one, old) &&
        !old.applied.some((name) => isSentBefore(one, requests.get(name))),
    );
  const lives = new Set<string>();
  for (const [place, next] of views.entries()) {
    const life = lifeOf(next);
    const isOneTooMany = life !== undefined && lives.add(life).size > deletes.length + 1;
    const old = views.slice(0, place).find((one) => {
      if (startsWith(next, one)) return false;
      if (lifeOf(one) === life) return isShownBefore(one, next) || !startsWith(one, next);
      return isOneTooMany || (isShownBefore(one, next) && !mayBeDeleted(one, next));
    });
    if (old) report('never-taken-back', next.at, `${actor} showed ${show(old)}, and then ${show(next)}`);
  }
}

function checkAcknowledged({ actor, requests, views }: ActorHistory, deletes: Request[], report: Report): void {
  const all = [...requests.values()];
  for (const request of all) {
    if (request.to === NEVER || (request.op !== 'ask' && request.op !== 'send')) continue;
    // Any of the asks with its id may be the one that was applied.
    const twins = request.id === undefined ? [request] : all.filter(({ id }) => id === request.id);
    const laterDeletes = deletes.filter((one) => twins.some((twin) => !precedes(one, twin)));
    const lacking = views.find(
      (view) =>
        precedesView(request, view) &&
        !twins.some((twin) => view.applied.includes(twin.request)) &&
        !laterDeletes.some(({ from }) => from < view.to),
    );
    if (!lacking) continue;
    const at = Math.max(lacking.at, request.answer?.at ?? 0);
    report('acknowledged-stays', at, `${request.request} was acknowledged, but ${actor} showed ${show(lacking)}`);
  }
}

function checkDeleted({ actor, requests, views }: ActorHistory, deletes: Request[], report: Report): void {
  for (const view of views) {
    const life = lifeOf(view);
    const first = requests.get(life ?? '');
    if (!first) continue;
    const ofThisLife = views.filter((one) => lifeOf(one) === life);
    const endsIt = (one: Request): boolean =>
      one.to !== NEVER && (precedes(first, one) || ofThisLife.some(({ to }) => to < one.from));
    const showsItsEnd = (one: View): boolean =>
      lifeOf(one) !== life && ofThisLife.some((earlier) => isShownBefore(earlier, one));
    const isBack =
      deletes.some((one) => endsIt(one) && precedesView(one, view)) ||
      views.some((one) => isShownBefore(one, view) && showsItsEnd(one));
    if (isBack) report('stays-deleted', view.at, `${actor} showed ${show(view)} after that had been deleted`);
  }
}

/** The rules that hold whatever the faults. An actor's state is the list of the events that it has applied. */
export function checkStates(history: ActorHistory, report: Report): void {
  const deletes = [...history.requests.values()].filter(
    ({ op, answer }) => op === 'delete' && answer?.outcome !== 'refused',
  );
  for (const view of history.views) checkView(history, view, report);
  checkOnce(history, report);
  checkNothingTakenBack(history, deletes, report);
  checkAcknowledged(history, deletes, report);
  if (deletes.length > 0) checkDeleted(history, deletes, report);
}
