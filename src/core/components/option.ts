import type { Json } from '../json.js';
import type { Component } from './component.js';

/** The values that an option takes. */
export type Shape =
  | ({ readonly is: 'integer' | 'number' } & Range)
  | { readonly is: 'boolean' | 'string' | 'pattern' | 'json' }
  | { readonly is: 'choice'; readonly choices: readonly string[] }
  | { readonly is: 'list' | 'record'; readonly item: Shape; readonly minLength?: number }
  | { readonly is: 'component'; readonly kind: string };

/** Bounds on a number. `min` and `max` are allowed themselves; `above` and `below` are not. */
export interface Range {
  readonly min?: number;
  readonly max?: number;
  readonly above?: number;
  readonly below?: number;
}

/** What every option declares. One with neither a default nor `optional` is required. */
export interface About<Value> {
  /** One line: what it does, and when to change it. */
  readonly help?: string;
  /** Give a function to make a new value, such as a component, each time. */
  readonly default?: Value | (() => Value);
  /** The option may be left out, and is then `undefined`. */
  readonly optional?: true;
  /** The option cannot change what is learned (a path, a cache folder), so the fingerprint leaves it out. */
  readonly incidental?: true;
  /** Gives the form of a string to record, such as a URL without its password or a path in full. */
  readonly redact?: (value: string) => string;
}

/** One declared option. It gives the TypeScript type, validation, JSON Schema and documentation. */
export interface Option<Value = unknown, Required extends boolean = boolean> extends About<unknown> {
  readonly shape: Shape;
  /** Never set: it carries the option's types. */
  readonly types?: { readonly value: Value; readonly required: Required };
}

/** A component's options by name. */
export type OptionSet = { readonly [name: string]: Option };

/** Options as a component holds them: checked, with defaults filled in. */
export type Options<Set extends OptionSet> = {
  readonly [Name in keyof Set]: NonNullable<Set[Name]['types']>['value'];
};

type RequiredName<Set extends OptionSet> = {
  [Name in keyof Set]: Set[Name] extends Option<unknown, true> ? Name : never;
}[keyof Set];

/** Options as a caller gives them. */
export type GivenOptions<Set extends OptionSet> = Partial<Options<Set>> &
  Pick<Options<Set>, RequiredName<Set>>;

/** A constructor's arguments: the options, which can be left out if none is required. */
export type OptionArguments<Set extends OptionSet> = [RequiredName<Set>] extends [never]
  ? [options?: GivenOptions<Set>]
  : [options: GivenOptions<Set>];

type Declared<Value, Declaration> = Declaration extends { readonly optional: true }
  ? Option<Value | undefined, false>
  : Declaration extends { readonly default: unknown }
    ? Option<Value, false>
    : Option<Value, true>;

function declare<Value, A extends About<Value>>(shape: Shape, about: A | undefined): Declared<Value, A> {
  const { help, optional, incidental, redact } = about ?? {};
  return { shape, help, default: about?.default, optional, incidental, redact } as Declared<Value, A>;
}

function numeric(is: 'integer' | 'number', { min, max, above, below }: Range = {}): Shape {
  return { is, min, max, above, below };
}

/** The base class of a kind of component, such as `Tokenizer`. */
export type KindClass<Kind> = { readonly kind: string; readonly prototype: Kind };

/**
 * Declares a component's options.
 *
 * @example
 * const options = {
 *   ngram: option.integer({ default: 1, min: 1, max: 8, help: 'Longest run of words.' }),
 *   words: option.list(option.string(), { default: [], help: 'Words to drop.' }),
 * };
 */
export const option = {
  integer: <const A extends About<number> & Range>(about?: A): Declared<number, A> =>
    declare(numeric('integer', about), about),

  /** A finite number. */
  number: <const A extends About<number> & Range>(about?: A): Declared<number, A> =>
    declare(numeric('number', about), about),

  boolean: <const A extends About<boolean>>(about?: A): Declared<boolean, A> =>
    declare({ is: 'boolean' }, about),

  string: <const A extends About<string>>(about?: A): Declared<string, A> => declare({ is: 'string' }, about),

  /** The source of a regular expression, which is read with the `u` flag. */
  pattern: <const A extends About<string>>(about?: A): Declared<string, A> =>
    declare({ is: 'pattern' }, about),

  json: <const A extends About<Json>>(about?: A): Declared<Json, A> => declare({ is: 'json' }, about),

  choice: <const Choice extends string, const A extends About<NoInfer<Choice>>>(
    choices: readonly Choice[],
    about?: A,
  ): Declared<Choice, A> => declare({ is: 'choice', choices }, about),

  list: <Item, const A extends About<readonly NoInfer<Item>[]> & { readonly minLength?: number }>(
    item: Option<Item>,
    about?: A,
  ): Declared<readonly Item[], A> =>
    declare({ is: 'list', item: item.shape, minLength: about?.minLength }, about),

  /** An object whose keys the user chooses. */
  record: <Item, const A extends About<Readonly<Record<string, NoInfer<Item>>>>>(
    item: Option<Item>,
    about?: A,
  ): Declared<Readonly<Record<string, Item>>, A> => declare({ is: 'record', item: item.shape }, about),

  /** Another component, of the kind that `base` stands for. */
  component: <Kind extends Component, const A extends About<NoInfer<Kind>>>(
    base: KindClass<Kind>,
    about?: A,
  ): Declared<Kind, A> => declare({ is: 'component', kind: base.kind }, about),
};

/** The seed option that every randomised component has. */
export function seedOption(): Option<number, false> {
  return option.integer({ default: 42, min: 0, help: 'Seed of the random numbers.' });
}

/** An option's default value, or `undefined` if it has none. */
export function defaultOf(declared: Option): unknown {
  return typeof declared.default === 'function' ? declared.default() : declared.default;
}
