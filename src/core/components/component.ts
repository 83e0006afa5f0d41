import type { Run } from '../../compute/run.js';
import { quote, StemmaError } from '../../errors/stemma-error.js';
import { isRecord, type Json, type JsonObject, mapValues } from '../json.js';
import type { OptionArguments, OptionSet, Options } from './option.js';
import { describeShape, readOptions, wrongOption } from './validation.js';

/** What a component's class declares about itself, as `static definition`. */
export interface Definition {
  /** The name in recipes and model files, such as `token-pipeline`. */
  readonly type: string;
  /** One line on what it does. */
  readonly help: string;
  readonly options?: OptionSet;
  /** @internal Set on the components that worker threads can rebuild. */
  readonly builtIn?: true;
}

/** A component in JSON: its type and its options. */
export interface ComponentConfig extends JsonObject {
  readonly type: string;
}

/** A class whose instances are components. */
export interface ComponentClass {
  new (options: never): Component;
  readonly kind: string;
  readonly definition: Definition;
}

/** Marks a definition as one of Stemma's own, which every worker thread has in its catalog. */
export function builtIn(definition: Definition): Definition {
  return { ...definition, builtIn: true };
}

/**
 * Anything configurable: an immutable object that is fully described by its type and options. Extend
 * one of the kinds, such as `Tokenizer`, rather than this class.
 *
 * @example
 * const options = { separator: option.string({ default: '|', help: 'What stands between tokens.' }) };
 * class BarTokenizer extends Tokenizer<typeof options> {
 *   static definition = { type: 'bar-tokenizer', help: 'Splits at a separator.', options };
 *   tokenize(text: string): Token[] { … }
 * }
 */
export abstract class Component<Set extends OptionSet = OptionSet> {
  /** The options in force, with defaults filled in. */
  readonly options: Options<Set>;

  constructor(...[given]: OptionArguments<Set>) {
    if (!Object.hasOwn(new.target, 'definition')) {
      throw new StemmaError(
        'BAD_OPTION',
        `The class ${new.target.name} needs its own "static definition = { type, help, options }", ` +
          'so that models can record it.',
      );
    }
    const options = readOptions(this.definition.options ?? {}, given ?? {}, this.type, requireInstance);
    this.options = Object.freeze(options) as Options<Set>;
  }

  /** The name of this component's class in recipes and model files. */
  get type(): string {
    return this.definition.type;
  }

  /** The role that it plays, such as `tokenizer` or `trainer`. */
  get kind(): string {
    return (this.constructor as ComponentClass).kind;
  }

  /** @internal */
  get definition(): Definition {
    return (this.constructor as ComponentClass).definition;
  }

  /** @internal Whether a worker thread can rebuild this component from its JSON. */
  get builtIn(): boolean {
    return this.definition.builtIn === true && componentsIn(this.options).every((part) => part.builtIn);
  }

  /** A component of the same class with some options changed. */
  with(changes: Partial<Options<Set>>): this {
    const Class = this.constructor as new (options: unknown) => this;
    return new Class({ ...this.options, ...changes });
  }

  /**
   * Loads the pretrained files that this component depends on. Returns a component whose options record
   * their SHA-256, which is the one that a model keeps.
   */
  pin?(run: Run): Promise<this>;

  /** The type and every option, with secrets redacted. */
  toJSON(): ComponentConfig {
    return configOf(this, 'all');
  }
}

/** A component in JSON. `essential` leaves out the options that cannot change what is learned. */
export function configOf(component: Component, which: 'all' | 'essential'): ComponentConfig {
  const toJson = (value: unknown): Json => {
    if (value instanceof Component) return configOf(value, which);
    if (Array.isArray(value)) return value.map(toJson);
    return isRecord(value) ? mapValues(value, toJson) : (value as Json);
  };
  const entries = Object.entries(component.definition.options ?? {}).flatMap(([name, declared]) => {
    const value = component.options[name];
    if (value === undefined || (declared.incidental && which === 'essential')) return [];
    return [[name, declared.redact ? declared.redact(String(value)) : toJson(value)]];
  });
  return { type: component.type, ...Object.fromEntries(entries) };
}

/** The components that a value is or holds, not counting those inside them. */
export function componentsIn(value: unknown): Component[] {
  if (value instanceof Component) return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(componentsIn) : [];
}

/** Returns `value` if it is a component of the given kind, and otherwise throws an error that names `path`. */
export function requireInstance(value: unknown, kind: string, path: string): Component {
  if (value instanceof Component && value.kind === kind) return value;
  const found = value instanceof Component ? `the ${value.kind} ${quote(value.type)}` : quote(value);
  throw wrongOption(path, `expected ${describeShape({ is: 'component', kind })}, not ${found}.`);
}
