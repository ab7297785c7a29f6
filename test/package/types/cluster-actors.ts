import { type ActorRefFrom, createActor, createMachine, fromPromise, setup, toPromise } from 'xstate';
import { ask, type Processor, singleton, startEntities, whenStored } from 'xstate-elect';

declare const processor: Processor;
const key = { processor, key: 'k' };

/** `satisfies` would let `any` through. */
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<Given>(value: Given): {
  is<Wanted>(...same: Same<Given, Wanted> extends true ? [] : [never]): void;
};
// @ts-expect-error The check itself can fail.
typeOf(JSON.parse('')).is<number>();

function orderWith<Input>() {
  return setup({
    types: {} as {
      context: { total: number };
      events: { type: 'add'; by: number } | { type: 'close' };
      emitted: { type: 'added'; total: number };
      tags: 'taking';
      input: Input;
      output: { paid: number };
    },
    actors: { charge: fromPromise(async ({ self }) => typeOf((await whenStored(self)).token).is<number>()) },
  }).createMachine({
    context: { total: 0 },
    initial: 'open',
    states: { open: { tags: 'taking', on: { close: 'closed' } }, closed: { type: 'final' } },
    output: ({ context }) => ({ paid: context.total }),
  });
}

const till = singleton(orderWith<{ float: number }>());
const input = { ...key, input: { float: 1 } };
const actor = createActor(till, { input });

createActor(till, { input: { ...input, lease: 100, grace: 10, host: false } });
createActor(singleton(createMachine({})), { input: key });
createActor(singleton(orderWith<{ float: number } | undefined>()), { input: key });
// @ts-expect-error The machine's own input is missing.
createActor(till, { input: key });
// @ts-expect-error It has the wrong type.
createActor(till, { input: { ...key, input: { float: '1' } } });
// @ts-expect-error A misspelt option.
createActor(till, { input: { ...input, leese: 100 } });
// @ts-expect-error A singleton needs a processor and a key.
createActor(singleton(createMachine({})));
// @ts-expect-error It takes only a machine.
singleton(fromPromise(async () => 1));

actor.send({ type: 'add', by: 1 });
// @ts-expect-error The machine has no such event.
actor.send({ type: 'subtract' });
// @ts-expect-error Its payload is missing.
actor.send({ type: 'add' });

const { state, leader } = actor.getSnapshot();
typeOf(state?.context.total).is<number | undefined>();
typeOf(leader?.token).is<number | undefined>();
state?.matches('open');
state?.hasTag('taking');
// @ts-expect-error There is no state until it has been heard.
state.context;
// @ts-expect-error The machine has no such state.
state?.matches('opne');
// @ts-expect-error Nor such a tag.
state?.hasTag('tacking');
toPromise(actor).then((output) => typeOf(output).is<{ paid: number }>());
actor.on('added', ({ total }) => typeOf(total).is<number>());
// @ts-expect-error It emits no such event.
actor.on('removed', () => {});

ask(actor, { type: 'add', by: 1 }, { id: 'a', timeout: 1 }).then(({ context, value }) => {
  typeOf(context.total).is<number>();
  typeOf(value).is<'open' | 'closed'>();
});
declare const ref: ActorRefFrom<typeof till>;
ask(ref, { type: 'close' }).then(({ context }) => typeOf(context.total).is<number>());
// @ts-expect-error The machine has no such event.
ask(actor, { type: 'subtract' });
// @ts-expect-error The payload has the wrong type.
ask(actor, { type: 'add', by: '1' });
// @ts-expect-error This actor is no singleton.
ask(createActor(createMachine({})), { type: 'add' });

const shop = setup({ types: {} as { children: { till: 'till' } }, actors: { till } }).createMachine({
  invoke: {
    id: 'till',
    src: 'till',
    input,
    onSnapshot: { actions: ({ event }) => typeOf(event.snapshot.state?.context.total).is<number | undefined>() },
    onDone: { actions: ({ event }) => typeOf(event.output).is<{ paid: number }>() },
  },
});
const child = createActor(shop).getSnapshot().children.till;
if (child) {
  ask(child, { type: 'close' }).then(({ context }) => typeOf(context.total).is<number>());
  // @ts-expect-error The machine has no such event.
  ask(child, { type: 'subtract' });
}
// @ts-expect-error The machine's own input is missing.
setup({ actors: { till } }).createMachine({ invoke: { src: 'till', input: key } });

const orders = startEntities(processor, { kind: 'order', machine: orderWith<{ id: string }>() });
startEntities(processor, { kind: 'plain', machine: createMachine({}) });
startEntities(processor, { kind: 'plain', machine: setup({}).createMachine({}) });
startEntities(processor, { kind: 'order', machine: orderWith<{ id: string; note?: string } | undefined>() });
// @ts-expect-error An entity's only input is its id.
startEntities(processor, { kind: 'order', machine: orderWith<{ id: string; float: number }>() });
// @ts-expect-error An id is text.
startEntities(processor, { kind: 'order', machine: orderWith<{ id: number }>() });

orders.send('o', { type: 'add', by: 1 });
orders.ask('o', { type: 'close' }).then((order) => {
  typeOf(order.context.total).is<number>();
  if (order.status === 'done') typeOf(order.output).is<{ paid: number }>();
});
orders.read('o').then((order) => typeOf(order?.value).is<'open' | 'closed' | undefined>());
orders.subscribe('o', (order) => typeOf(order?.context.total).is<number | undefined>());
// @ts-expect-error The machine has no such event.
orders.send('o', { type: 'subtract' });
// @ts-expect-error Its payload is missing.
orders.ask('o', { type: 'add' });
