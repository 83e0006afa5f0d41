import { wrongOption } from '../../core/components/validation.js';
import { isRecord, type Json, mapValues } from '../../core/json.js';
import { formatCount } from '../../core/text-table.js';
import { quote, StemmaError } from '../../errors/stemma-error.js';
import { exp, log } from '../../math/elementary.js';
import { Random } from '../../math/random.js';

/** Numbers to draw from. For an option that takes whole numbers, the draws are whole. */
export interface SearchRange {
  readonly min: number;
  readonly max: number;
  /** Draws evenly in the logarithm. By default it does if `max` is at least ten times a positive `min`. */
  readonly log?: boolean;
}

/**
 * The values to try for each option. A name is `learner`, `ngram`, an option of the trainer such as `cost` or
 * `optimiser.learningRate`, or a path into the recipe such as `featurizer.termCounting`.
 */
export type SearchSpace = Readonly<Record<string, readonly Json[] | SearchRange>>;

/** A random place in a range. It becomes a number once it is known whether its option takes whole ones. */
export class Draw {
  constructor(
    private readonly range: SearchRange,
    private readonly share: number,
  ) {}

  value(whole: boolean): number {
    const { min, max, log: logarithmic = min > 0 && max >= 10 * min } = this.range;
    const [least, most] = whole ? [Math.ceil(min), Math.floor(max)] : [min, max];
    const end = whole ? most + 1 : most;
    const drawn = logarithmic
      ? least * exp(this.share * log(end / least))
      : least + this.share * (end - least);
    // A number of a few digits can be typed again, and does as well.
    const digits = 3 + Math.max(Math.floor(log(Math.abs(drawn / (end - least)) || 1) / Math.LN10), 0);
    const rounded = whole ? Math.floor(drawn) : Number(drawn.toPrecision(Math.min(digits, 17)));
    return Math.min(Math.max(rounded, least), most);
  }
}

/** One combination of values. */
export type Point = Readonly<Record<string, Json | Draw>>;

const DEFAULT_TRIALS = 20;
const MOST_TRIALS = 10_000;

/** Every combination of the spaces' values, or a seeded sample if there are ranges or more than `trials`. */
export function pointsOf(
  search: SearchSpace | readonly SearchSpace[],
  trials: number | undefined,
  seed: number,
): Point[] {
  const spaces: readonly SearchSpace[] = [search].flat();
  if (spaces.length === 0)
    throw wrongOption('search', 'the list is empty. Leave it out for the default search.');
  spaces.forEach(checkSpace);
  if (trials !== undefined && !(Number.isInteger(trials) && trials >= 1 && trials <= MOST_TRIALS))
    throw wrongOption(
      'trials',
      `expected a whole number from 1 to ${formatCount(MOST_TRIALS)}, not ${quote(trials)}.`,
    );

  const random = new Random(seed);
  const size = spaces.reduce((sum, space) => sum + sizeOf(space), 0);
  if (size <= MOST_TRIALS) {
    const grid = spaces.flatMap(gridOf);
    return Array.from(random.permutation(size).slice(0, trials).sort(), (position) => grid[position]);
  }
  if (trials === undefined && Number.isFinite(size)) {
    throw new StemmaError(
      'LIMIT',
      `The search has more than ${formatCount(MOST_TRIALS)} combinations. Give fewer values, or a number to sample (--trials).`,
    );
  }
  return Array.from({ length: trials ?? DEFAULT_TRIALS }, (_, trial) =>
    mapValues(spaces[trial % spaces.length], (values) =>
      'min' in values ? new Draw(values, random.uniform()) : values[random.integer(values.length)],
    ),
  );
}

function sizeOf(space: SearchSpace): number {
  return Object.values(space).reduce(
    (size, values) => size * ('min' in values ? Number.POSITIVE_INFINITY : values.length),
    1,
  );
}

function gridOf(space: SearchSpace): Point[] {
  return Object.entries(space).reduce<Point[]>(
    (points, [name, values]) =>
      points.flatMap((point) => (values as readonly Json[]).map((value) => ({ ...point, [name]: value }))),
    [{}],
  );
}

function checkSpace(space: unknown): void {
  if (!isRecord(space))
    throw wrongOption('search', `expected the values to try by option, not ${quote(space)}.`);
  for (const [name, values] of Object.entries(space)) {
    if (Array.isArray(values) && values.length > 0) continue;
    const { min, max, log: logarithmic = false, ...others } = isRecord(values) ? values : ({} as SearchRange);
    const isRange = Number.isFinite(min) && Number.isFinite(max) && typeof logarithmic === 'boolean';
    const path = `search.${name}`;
    if (!isRange || Object.keys(others).length > 0)
      throw wrongOption(path, `expected a list of values or { min, max, log }, not ${quote(values)}.`);
    if (Number(min) >= Number(max))
      throw wrongOption(path, `the range must rise, and runs from ${min} to ${max}.`);
    if (logarithmic && Number(min) <= 0)
      throw wrongOption(path, `a logarithmic range starts above 0, not at ${min}.`);
  }
}
