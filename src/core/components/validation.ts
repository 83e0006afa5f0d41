import * as v from 'valibot';
import { quote, quoteList, StemmaError } from '../../errors/stemma-error.js';
import { isRecord, mapValues } from '../json.js';
import { isPattern } from '../patterns.js';
import { closestName, suggest } from '../suggest.js';
import { defaultOf, type OptionSet, type Range, type Shape } from './option.js';

/** Turns what stands where a component is expected into that component, or throws. */
export type ComponentReader = (value: unknown, kind: string, path: string) => unknown;

/** Checks options against their declarations and fills in defaults. `path` names their owner in errors. */
export function readOptions(
  declared: OptionSet,
  given: unknown,
  path: string,
  readComponent: ComponentReader,
): Record<string, unknown> {
  refuseUnknownOptions(path, given, Object.keys(declared));
  return mapValues(declared, (option, name) => {
    const value = given[name] ?? defaultOf(option);
    if (value !== undefined) return readValue(option.shape, value, `${path}.${name}`, readComponent);
    if (option.optional) return undefined;
    throw wrongOption(`${path}.${name}`, `this option is required. Give ${describeShape(option.shape)}.`);
  });
}

/**
 * Refuses a misspelt option, which would otherwise be ignored.
 *
 * @param advice What to say of a name that is like none of `names`, before they are listed.
 */
export function refuseUnknownOptions(
  path: string,
  given: unknown,
  names: readonly string[],
  advice = '',
): asserts given is Record<string, unknown> {
  if (!isRecord(given)) throw wrongOption(path, `the options must be an object, not ${quote(given)}.`);
  const unknown = Object.keys(given).find((name) => !names.includes(name));
  if (unknown === undefined) return;
  throw wrongOption(`${path}.${unknown}`, `unknown option. ${suggest(unknown, names, advice)}`);
}

/** The error for an option, at a path such as `trainer.optimiser.learningRate`. */
export function wrongOption(path: string, problem: string): StemmaError {
  return new StemmaError('BAD_OPTION', `${path}: ${problem}`);
}

function readValue(shape: Shape, value: unknown, path: string, readComponent: ComponentReader): unknown {
  if (shape.is === 'component') return readComponent(value, shape.kind, path);
  if (!v.is(schemaOf(shape), value)) {
    const meant = shape.is === 'choice' && typeof value === 'string' && closestName(value, shape.choices);
    const advice = meant ? ` Did you mean ${quote(meant)}?` : '';
    throw wrongOption(path, `expected ${describeShape(shape)}, not ${quote(value)}.${advice}`);
  }
  if (shape.is === 'list') {
    const items = value as unknown[];
    return Object.freeze(
      items.map((item, index) => readValue(shape.item, item, `${path}[${index}]`, readComponent)),
    );
  }
  if (shape.is === 'record') {
    const items = value as Record<string, unknown>;
    return Object.freeze(
      mapValues(items, (item, key) => readValue(shape.item, item, `${path}.${key}`, readComponent)),
    );
  }
  return value;
}

/** The check of a value's own level. Items of lists and records are checked one by one, to name the wrong one. */
function schemaOf(shape: Shape): v.GenericSchema {
  switch (shape.is) {
    case 'integer':
    case 'number':
      return v.pipe(
        v.number(),
        v.check<number>(shape.is === 'integer' ? Number.isSafeInteger : Number.isFinite),
        v.minValue(shape.min ?? Number.NEGATIVE_INFINITY),
        v.maxValue(shape.max ?? Number.POSITIVE_INFINITY),
        v.gtValue(shape.above ?? Number.NEGATIVE_INFINITY),
        v.ltValue(shape.below ?? Number.POSITIVE_INFINITY),
      );
    case 'boolean':
      return v.boolean();
    case 'string':
      return v.string();
    case 'pattern':
      return v.pipe(v.string(), v.check(isPattern));
    case 'choice':
      return v.picklist(shape.choices);
    case 'list':
      return v.pipe(v.array(v.unknown()), v.minLength(shape.minLength ?? 0));
    case 'record':
      return v.custom(isRecord);
    default:
      return v.unknown();
  }
}

/** The values of a shape in words, such as "a whole number from 1 to 8". */
export function describeShape(shape: Shape): string {
  switch (shape.is) {
    case 'integer':
      return `a whole number${describeRange(shape)}`;
    case 'number':
      return `a number${describeRange(shape)}`;
    case 'boolean':
      return 'true or false';
    case 'string':
      return 'a string';
    case 'pattern':
      return 'a regular expression';
    case 'json':
      return 'any JSON value';
    case 'choice':
      return `one of ${quoteList(shape.choices, 30)}`;
    case 'list':
      return `a list${shape.minLength ? ` of ${shape.minLength} or more` : ''}, each ${describeShape(shape.item)}`;
    case 'record':
      return `an object, each value ${describeShape(shape.item)}`;
    case 'component':
      return `${/^[aeiou]/.test(shape.kind) ? 'an' : 'a'} ${shape.kind}`;
  }
}

function describeRange({ min, max, above, below }: Range): string {
  if (min !== undefined && max !== undefined)
    return ` from ${min} to ${max < 1e12 ? max : max.toExponential()}`;
  const bounds = Object.entries({ 'of at least': min, above, 'of at most': max, below });
  return bounds
    .filter(([, bound]) => bound !== undefined)
    .map(([words, bound]) => ` ${words} ${bound}`)
    .join(' and');
}
