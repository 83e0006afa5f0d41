import { Component, type ComponentClass } from '../core/components/component.js';
import { defaultOf, type Option } from '../core/components/option.js';
import { describeShape } from '../core/components/validation.js';

/** One option in words. */
export interface OptionDescription {
  readonly name: string;
  readonly values: string;
  /** The default as it would be typed, or else `required` or `optional`. */
  readonly default: string;
  readonly help: string;
}

/** A component's class in words, for `stemma describe` and the docs. */
export interface Description {
  readonly type: string;
  readonly kind: string;
  readonly help: string;
  readonly options: readonly OptionDescription[];
}

/** Describes a class from its declaration. */
export function describeClass({
  kind,
  definition: { type, help, options = {} },
}: ComponentClass): Description {
  const described = Object.entries(options).map(([name, option]) => ({
    name,
    values: describeShape(option.shape),
    default: spellDefault(option),
    help: option.help ?? '',
  }));
  return { type, kind, help, options: described };
}

function spellDefault(option: Option): string {
  const spell = (value: unknown): string => {
    if (Array.isArray(value)) return `[${value.map(spell).join(', ')}]`;
    return JSON.stringify(value instanceof Component ? value.type : value);
  };
  const value = defaultOf(option);
  return value !== undefined ? spell(value) : option.optional ? 'optional' : 'required';
}
