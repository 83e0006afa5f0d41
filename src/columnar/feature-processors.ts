import { builtIn, Component } from '../core/components/component.js';
import { type OptionSet, option } from '../core/components/option.js';
import { type Feature, FeatureSink } from '../core/features/feature-sink.js';
import { wholeMatch } from '../core/patterns.js';
import { StemmaError } from '../errors/stemma-error.js';

/** Rewrites the features of a whole row, after the field processors have made them. */
export abstract class FeatureProcessor<Set extends OptionSet = OptionSet> extends Component<Set> {
  static readonly kind = 'feature-processor';

  /** A name can occur more than once, as a repeated word does. The values of those that are left add up. */
  abstract process(features: readonly Feature[]): readonly Feature[];
}

/** A sink that keeps every occurrence of a feature, for feature processors to work on. */
export class FeatureOccurrences extends FeatureSink {
  readonly features: Feature[] = [];
  readonly #once = new Set<string>();

  emit(value: number): void {
    this.features.push({ name: this.name.toString(), value });
  }

  emitOnce(): void {
    const name = this.name.toString();
    if (!this.#once.has(name)) this.features.push({ name, value: 1 });
    this.#once.add(name);
  }

  endRow(): void {
    throw new StemmaError('BAD_OPTION', 'A featurizer of sequences cannot process a column.');
  }
}

type Merge = (earlier: number, later: number) => number;

const MERGES = {
  first: (earlier) => earlier,
  last: (_, later) => later,
  max: Math.max,
  min: Math.min,
  sum: (earlier, later) => earlier + later,
} satisfies Record<string, Merge>;

function merged(features: readonly Feature[], merge: Merge): Feature[] {
  const values = new Map<string, number>();
  for (const { name, value } of features) {
    const earlier = values.get(name);
    values.set(name, earlier === undefined ? value : merge(earlier, value));
  }
  return Array.from(values, ([name, value]) => ({ name, value }));
}

const deduplicateOptions = {
  keep: option.choice(['first', 'last', 'max', 'min', 'sum'], {
    default: 'first',
    help: 'The value that a repeated feature gets.',
  }),
};

/** Leaves one feature of each name. */
export class DeduplicateProcessor extends FeatureProcessor<typeof deduplicateOptions> {
  static readonly definition = builtIn({
    type: 'deduplicate',
    help: 'Leaves one feature of each name.',
    options: deduplicateOptions,
  });

  process(features: readonly Feature[]): Feature[] {
    return merged(features, MERGES[this.options.keep]);
  }
}

const conjunctionOptions = {
  left: option.pattern({ help: 'Matches the whole names of the features on one side, such as "plan@.*".' }),
  right: option.pattern({ help: 'Matches those on the other side. It may be the same pattern.' }),
};

const MOST_CONJUNCTIONS = 1_000_000;

/**
 * Adds a feature for each pair of different features that two patterns match. Its value is their product.
 *
 * @example
 * new ConjunctionProcessor({ left: 'plan@.*', right: 'seats@value' }); // adds (plan@pro & seats@value)
 */
export class ConjunctionProcessor extends FeatureProcessor<typeof conjunctionOptions> {
  static readonly definition = builtIn({
    type: 'conjunctions',
    help: 'Adds the products of pairs of features.',
    options: conjunctionOptions,
  });

  readonly #sides = [wholeMatch(this.options.left), wholeMatch(this.options.right)];

  process(features: readonly Feature[]): Feature[] {
    const distinct = merged(features, MERGES.sum);
    const [left, right] = this.#sides.map((side) => distinct.filter(({ name }) => side.test(name)));
    if (left.length * right.length > MOST_CONJUNCTIONS) {
      throw new StemmaError(
        'LIMIT',
        `A row has ${left.length * right.length} conjunctions, and the most is ${MOST_CONJUNCTIONS}. Narrow the patterns.`,
      );
    }
    const [lefts, rights] = [new Set(left), new Set(right)];
    const all = [...features];
    for (const one of left) {
      for (const other of right) {
        // A pair that matches either way round is taken once, in order of name.
        if (rights.has(one) && lefts.has(other) && one.name >= other.name) continue;
        all.push({ name: `(${one.name} & ${other.name})`, value: one.value * other.value });
      }
    }
    return all;
  }
}
