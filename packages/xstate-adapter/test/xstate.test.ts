// One test for each use of XState's private parts, so that a new version which breaks one says which.
import {
  activeNodesOf,
  afterStep,
  aroundEvents,
  doneEvent,
  emitFrom,
  errorEvent,
  failing,
  hasListener,
  isActor,
  isOrphan,
  isPersistedRef,
  logicOf,
  onDescendantStart,
  parentOf,
  persistedRef,
  recordStep,
  replaceActorIds,
  replaceScheduler,
  runningActorsOf,
  stopActor,
  systemIdOf,
  watchPromise,
} from '@xstate-elect/xstate-adapter';
import { describe, expect, test } from 'vitest';
import {
  assign,
  createActor,
  createMachine,
  fromCallback,
  fromEventObservable,
  fromObservable,
  fromPromise,
  fromTransition,
  sendTo,
  toPromise,
} from 'xstate';

const idle = fromCallback(() => {});

function withChild(src, config = {}) {
  const parent = createActor(createMachine({ invoke: { id: 'child', systemId: 'named', src }, ...config }));
  parent.subscribe({ error() {} });
  return { parent, child: parent.start().getSnapshot().children.child };
}

test('parentOf reads _parent', () => {
  const { parent, child } = withChild(idle);
  expect(parentOf(child)).toBe(parent);
  expect(parentOf(parent)).toBeUndefined();
});

test('logicOf reads logic', () => expect(logicOf(withChild(idle).child)).toBe(idle));

test('systemIdOf reads systemId or _systemId', () => expect(systemIdOf(withChild(idle).child)).toBe('named'));

test('activeNodesOf reads _nodes', () => {
  const actor = createActor(createMachine({ id: 'm', initial: 'on', states: { on: {}, off: {} } }));
  expect(activeNodesOf(actor.getSnapshot()).map(({ id }) => id)).toEqual(expect.arrayContaining(['m', 'm.on']));
});

test('stopActor stops a child with _stop', () => {
  const { parent, child } = withChild(idle);
  stopActor(child);
  expect([parent, child].map((actor) => actor.getSnapshot().status)).toEqual(['active', 'stopped']);
});

test('isOrphan finds a child that a machine has left running by throwing', () => {
  const boom = () => {
    throw new Error('boom');
  };
  const { parent, child } = withChild(idle, { on: { go: { actions: boom } } });
  expect(isOrphan(child)).toBe(false);
  parent.send({ type: 'go' });
  expect([child.getSnapshot().status, isOrphan(child)]).toEqual(['active', true]);
});

test('failing ends a machine with the error of its event, and stops its children', () => {
  const error = new Error('why');
  const { parent, child } = withChild(idle, { initial: 'a', states: { a: { on: { go: 'b' } }, b: failing } });
  parent.send({ type: 'go', error });
  expect(parent.getSnapshot()).toMatchObject({ status: 'error', error });
  expect(child.getSnapshot().status).toBe('stopped');
});

test('afterStep waits for the new snapshot with _actorScope.defer', () => {
  const seen = [];
  const look = ({ self }) => afterStep(self, () => seen.push(self.getSnapshot().value));
  const machine = createMachine({ initial: 'a', states: { a: { on: { go: 'b' } }, b: { entry: look } } });
  createActor(machine).start().send({ type: 'go' });
  expect(seen).toEqual(['b']);
});

test("aroundEvents wraps _send, through which a child's events and everyone else's come", () => {
  const { parent, child } = withChild(fromCallback(({ sendBack, receive }) => receive(sendBack)));
  let count = 0;
  aroundEvents(parent, (deliver) => deliver(count++));
  parent.send({ type: 'hello' });
  child.send({ type: 'echo' });
  expect(count).toBe(2);
});

test('emitFrom reaches the listeners of an actor that is being stopped, with _actorScope.emit', () => {
  const { parent } = withChild(fromCallback(() => () => emitFrom(parent, { type: 'bye' })));
  const heard = [];
  parent.on('*', ({ type }) => heard.push(type));
  parent.stop();
  expect(heard).toEqual(['bye']);
});

test.each([
  [doneEvent('child', 1), 'done'],
  [errorEvent('child', 1), 'failed'],
])('%j is what XState itself sends for a child', (event, state) => {
  const invoke = { id: 'child', src: idle, onDone: 'done', onError: 'failed' };
  const actor = createActor(createMachine({ initial: 'a', states: { a: { invoke }, done: {}, failed: {} } })).start();
  actor.send(event);
  expect(actor.getSnapshot().value).toBe(state);
});

test('onDescendantStart hears of every actor below one, and of no other, through system._register', () => {
  const { parent, child } = withChild(idle);
  const started = [];
  onDescendantStart(child, ({ id }) => started.push(id));
  createActor(createMachine({ invoke: { id: 'deep', src: idle } }), { parent: child, id: 'below' }).start();
  createActor(idle, { parent, id: 'beside' }).start();
  expect(started).toEqual(['below', 'deep']);
});

test('recordStep gives a step its own actor scope, and reads _transitions', () => {
  let ran = false;
  const machine = createMachine({
    initial: 'a',
    states: {
      a: { on: { go: 'b' } },
      b: { entry: [() => (ran = true), sendTo(({ self }) => self, { type: 'hello' })], always: 'c' },
      c: { invoke: { src: idle, systemId: 'named' } },
    },
  });
  const { snapshot } = recordStep([], (scope) => machine.getInitialSnapshot(scope));
  const step = recordStep([], (scope) => machine.transition(snapshot, { type: 'go' }, scope));
  expect(step.taken.map(({ target }) => target[0].key)).toEqual(['b', 'c']);
  expect({ ran, sent: step.sent }).toEqual({ ran: false, sent: [{ to: null, event: { type: 'hello' } }] });
});

describe('watchPromise', () => {
  function watch(logic) {
    const promises = [];
    const actor = createActor(logic, { input: 1 });
    const isComplete = watchPromise(actor, (promise) => promises.push(promise));
    return { actor: actor.start(), isComplete, promises };
  }
  const echo = fromPromise(async ({ input }) => input);
  const never = () => ({ subscribe: () => ({ unsubscribe() {} }) });

  test('knows a promise actor by its resolve event, and hands over its promise', async () => {
    const { actor, isComplete, promises } = watch(echo);
    expect([isComplete, await Promise.all(promises), await toPromise(actor)]).toEqual([true, [1], 1]);
  });

  test.each([
    ['callback', idle],
    ['observable', fromObservable(never)],
    ['event observable', fromEventObservable(never)],
    ['reducer', fromTransition((state) => state, 0)],
    ['machine', createMachine({})],
  ])('leaves a %s alone', (_, logic) => {
    const { actor, isComplete, promises } = watch(logic);
    expect([isComplete, promises, logicOf(actor), actor.getSnapshot().status]).toEqual([true, [], logic, 'active']);
  });

  test('shows a wrapper that saves each snapshot none but the real ones', async () => {
    const saved = [];
    const transition = (...args) => saved[saved.push(echo.transition(...args)) - 1];
    await toPromise(watch({ ...echo, transition }).actor);
    expect(saved.map(({ output }) => output)).toEqual([1]);
  });

  test('lets a wrapper that changes the input start the promise, and says that it is out of reach', async () => {
    const { actor, isComplete } = watch({ ...echo, start: (at, scope) => echo.start({ ...at, input: 2 }, scope) });
    expect([isComplete, await toPromise(actor)]).toEqual([false, 2]);
  });

  test('says so of a kind of logic that it does not know', () => {
    expect(watch({ ...idle, start() {}, transition: (snapshot) => snapshot }).isComplete).toBe(false);
  });
});

test('replaceScheduler gets the delayed events of a root and its children, and their cancelling', () => {
  const child = createMachine({ after: { 20: {} } });
  const root = createActor(
    createMachine({
      initial: 'a',
      states: { a: { invoke: { id: 'child', src: child }, after: { 10: 'b' }, on: { go: 'b' } }, b: {} },
    }),
    { id: 'root' },
  );
  const seen = [];
  replaceScheduler(root, {
    schedule: (source, target, _, delay) => seen.push(`${source.id} to ${target.id} in ${delay}`),
    cancel: (source) => seen.push(`cancel of ${source.id}`),
    cancelAll: (source) => seen.push(`end of ${source.id}`),
  });
  root.start().send({ type: 'go' });
  expect(seen.sort()).toEqual(['cancel of root', 'child to child in 20', 'end of child', 'root to root in 10']);
});

test('replaceActorIds names a child that is spawned with no id', () => {
  const spawning = assign({ child: ({ spawn }) => spawn(createMachine({})) });
  const root = createActor(createMachine({ on: { go: { actions: spawning } } }));
  replaceActorIds(root, () => 'mine');
  root.start().send({ type: 'go' });
  expect(Object.keys(root.getSnapshot().children)).toEqual(['mine']);
});

test('isActor and persistedRef agree with what XState persists', () => {
  const root = createActor(createMachine({ context: ({ self }) => ({ self }) }));
  const { self } = root.getPersistedSnapshot().context;
  expect(self).toEqual(persistedRef(root));
  expect([isActor(root), isActor(self), isPersistedRef(self), isPersistedRef(root)]).toEqual([
    true,
    false,
    true,
    false,
  ]);
});

test('hasListener knows who listens for a type, or for all', () => {
  const root = createActor(createMachine({}));
  root.on('a', () => {});
  expect([hasListener(root, 'a'), hasListener(root, 'b')]).toEqual([true, false]);
  root.on('*', () => {});
  expect(hasListener(root, 'b')).toBe(true);
});

test('runningActorsOf has the children that a failed machine leaves running', () => {
  const fail = () => {
    throw new Error('no');
  };
  const root = createActor(
    createMachine({ invoke: { id: 'left', src: fromCallback(() => {}) }, on: { go: { actions: fail } } }),
    { id: 'root' },
  );
  const started = [];
  const running = runningActorsOf(root, ({ id }) => started.push(id));
  const ids = () => [...running].map(({ id }) => id);
  root.subscribe({ error() {} });
  root.start();
  expect(ids()).toEqual(['root', 'left']);
  root.send({ type: 'go' });
  expect([ids(), started]).toEqual([['left'], ['root', 'left']]);
});
