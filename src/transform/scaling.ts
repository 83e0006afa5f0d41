import { builtIn } from '../core/components/component.js';
import { type OptionArguments, option } from '../core/components/option.js';
import { wrongOption } from '../core/components/validation.js';
import { rowCount, type SparseRows } from '../core/data/sparse-rows.js';
import type { FeatureMap } from '../core/features/feature-map.js';
import { FeatureStatistics } from '../core/features/feature-statistics.js';
import { Transformation, type Transformer } from '../core/features/transformation.js';
import { quote, StemmaError } from '../errors/stemma-error.js';
import { idsInScope, scopeOption } from './feature-scope.js';
import { AffineTransformer } from './numeric-transformers.js';

const linearOptions = {
  min: option.number({ default: 0, help: 'What the smallest training value becomes.' }),
  max: option.number({ default: 1, help: 'What the largest training value becomes.' }),
  ...scopeOption,
};

/**
 * Maps each feature's range in the training data onto [min, max]. Later values outside that range are not
 * clipped. A feature that starts at 0, such as a pixel or a count, stays sparse if `min` is 0.
 *
 * @example
 * const scaled = data.transform([new LinearScalingTransformation({ features: 'pixel.*' })]);
 */
export class LinearScalingTransformation extends Transformation<typeof linearOptions> {
  static readonly definition = builtIn({
    type: 'linear-scaling',
    help: "Maps each feature's range onto 0 to 1, or another range.",
    options: linearOptions,
  });

  constructor(...given: OptionArguments<typeof linearOptions>) {
    super(...given);
    const { min, max } = this.options;
    if (min >= max)
      throw wrongOption(`${this.type}.max`, `expected a number above min (${min}), not ${max}.`);
  }

  override fit(rows: SparseRows, features: FeatureMap): Transformer {
    const ids = idsInScope(this.options.features, features, this.type);
    const { min, max } = new FeatureStatistics(rows, features);
    const width = this.options.max - this.options.min;
    return new AffineTransformer(
      ids,
      Float64Array.from(ids, (id) => min[id]),
      Float64Array.from(ids, (id) => width / divisor(max[id] - min[id], id, features)),
      new Float64Array(ids.length).fill(this.options.min),
    );
  }
}

const standardOptions = {
  centre: option.boolean({
    optional: true,
    help: 'Subtracts the mean. By default only from features that most examples have, so sparse data stays sparse.',
  }),
  ...scopeOption,
};

/** Gives each feature a mean of 0 and a population standard deviation of 1 over the training data. */
export class StandardiseTransformation extends Transformation<typeof standardOptions> {
  static readonly definition = builtIn({
    type: 'standardise',
    help: 'Gives each feature a mean of 0 and a standard deviation of 1.',
    options: standardOptions,
  });

  override fit(rows: SparseRows, features: FeatureMap): Transformer {
    const ids = idsInScope(this.options.features, features, this.type);
    const { count, missing, mean, variance } = new FeatureStatistics(rows, features);
    const isCentred = (id: number): boolean =>
      this.options.centre ?? 2 * (count[id] + missing[id]) > rowCount(rows);
    return new AffineTransformer(
      ids,
      Float64Array.from(ids, (id) => (isCentred(id) ? mean[id] : 0)),
      Float64Array.from(ids, (id) => 1 / divisor(Math.sqrt(variance[id]), id, features)),
      new Float64Array(ids.length),
    );
  }
}

/** Below this, 1 / spread would come near to overflowing. */
const LEAST_SPREAD = 1e-150;

/** What to divide a feature by. A constant keeps its scale. */
function divisor(spread: number, id: number, features: FeatureMap): number {
  if (Number.isFinite(spread)) return spread < LEAST_SPREAD ? 1 : spread;
  throw new StemmaError(
    'BAD_DATA',
    `The values of ${quote(features.name(id))} are too large to scale. Put a "log" transformation first.`,
  );
}
