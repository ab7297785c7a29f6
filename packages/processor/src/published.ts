import type { AnyActorRef, MetaObject, ParameterizedObject, ProvidedActor, StateMachine, StateValue } from 'xstate';

// A user who exports a machine that embeds ours has TypeScript write out every type that ours mentions. So a published
// machine's type mentions only what users can import, and spells out the rest.

/** A union of strings, built anew so that it has no name. */
type Strings<Given> = { [Text in Given & string]: Text }[Given & string];

/**
 * The same shape with no name, and with the signatures of its functions left out. `Named` is left as it is, and must be
 * exported. Without the detour through `infer`, a union would be named after this very type.
 */
type Unnamed<Given, Named> = [Given] extends [string | null]
  ? Strings<Given> | (Given & null)
  : [Given] extends [infer Type]
    ? Type extends Extract<Named, Type> | AnyActorRef
      ? Type
      : Type extends (...args: never[]) => unknown
        ? (...args: never[]) => unknown
        : Type extends object
          ? { [Key in keyof Type]: Unnamed<Type[Key], Named> }
          : Type
    : never;

/** A machine's type without the types of its children, actions and guards. */
export type Published<Machine, Named = never> =
  Machine extends StateMachine<
    infer Context,
    infer Event,
    infer _Children,
    infer _Actor,
    infer _Action,
    infer _Guard,
    infer _Delay,
    infer Value extends StateValue,
    infer Tag,
    infer Input,
    infer Output,
    infer Emitted,
    infer _Meta,
    infer _Schema
  >
    ? StateMachine<
        Extract<Unnamed<Context, Named>, object>,
        Extract<Unnamed<Event, Named>, { type: string }>,
        Record<string, AnyActorRef | undefined>,
        ProvidedActor,
        ParameterizedObject,
        ParameterizedObject,
        string,
        Value,
        Tag,
        Unnamed<Input, Named>,
        Unnamed<Output, Named>,
        Extract<Unnamed<Emitted, Named>, { type: string }>,
        MetaObject,
        object
      >
    : never;
