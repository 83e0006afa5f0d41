import { builtIn } from '../core/components/component.js';
import { option } from '../core/components/option.js';
import type { SparseRows } from '../core/data/sparse-rows.js';
import type { FeatureMap } from '../core/features/feature-map.js';
import { FeatureStatistics } from '../core/features/feature-statistics.js';
import { Transformation, type Transformer } from '../core/features/transformation.js';
import { idsInScope, scopeOption } from './feature-scope.js';
import { BinTransformer, FillTransformer, LogTransformer } from './numeric-transformers.js';
import { type SortedValues, sortValues } from './sorted-values.js';

const imputeOptions = {
  strategy: option.choice(['mean', 'median', 'most-frequent', 'constant'], {
    default: 'mean',
    help: "Which of the feature's training values stands in, or constant for the value option.",
  }),
  value: option.number({ default: 0, help: 'What stands in under the constant strategy.' }),
  ...scopeOption,
};

/**
 * Fills in missing values (NaN), also for features that had none in training. A feature that a row lacks
 * is 0 and not missing. One that was never known becomes 0.
 */
export class ImputeTransformation extends Transformation<typeof imputeOptions> {
  static readonly definition = builtIn({
    type: 'impute',
    help: 'Fills in missing values.',
    options: imputeOptions,
  });

  override fit(rows: SparseRows, features: FeatureMap): Transformer {
    const ids = idsInScope(this.options.features, features, this.type);
    return new FillTransformer(ids, this.#fills(rows, features, ids));
  }

  #fills(rows: SparseRows, features: FeatureMap, ids: Int32Array): Float64Array {
    const { strategy, value } = this.options;
    if (strategy === 'constant') return new Float64Array(ids.length).fill(value);
    if (strategy === 'mean') {
      const { mean } = new FeatureStatistics(rows, features);
      return Float64Array.from(ids, (id) => mean[id]);
    }
    return Float64Array.from(sortValues(rows, ids, features.size), (values) =>
      strategy === 'median' ? values.quantile(0.5) : values.mode(),
    );
  }
}

const binningOptions = {
  bins: option.integer({ default: 5, min: 2, max: 1024, help: 'The most bins that a feature gets.' }),
  strategy: option.choice(['equal-frequency', 'equal-width'], {
    default: 'equal-frequency',
    help: "Whether bins hold equal numbers of training values, or equal parts of the feature's range.",
  }),
  ...scopeOption,
};

/**
 * Replaces each value by the number of its bin, from 0. A bin includes its upper edge, the outer bins are
 * open-ended, and bins whose edges coincide are merged.
 */
export class BinningTransformation extends Transformation<typeof binningOptions> {
  static readonly definition = builtIn({
    type: 'binning',
    help: 'Replaces each value by the number of its bin.',
    options: binningOptions,
  });

  override fit(rows: SparseRows, features: FeatureMap): Transformer {
    const ids = idsInScope(this.options.features, features, this.type);
    const width = this.options.bins - 1;
    const edges = new Float64Array(ids.length * width).fill(Number.POSITIVE_INFINITY);
    let slot = 0;
    for (const values of sortValues(rows, ids, features.size)) edges.set(this.#edges(values), width * slot++);
    return new BinTransformer(ids, edges);
  }

  #edges(values: SortedValues): number[] {
    const { bins, strategy } = this.options;
    const [min, max] = [values.quantile(0), values.quantile(1)];
    const edges = Array.from({ length: bins - 1 }, (_, below) =>
      strategy === 'equal-width'
        ? min + ((max - min) * (below + 1)) / bins
        : values.quantile((below + 1) / bins),
    );
    return [...new Set(edges)];
  }
}

const logOptions = {
  unit: option.number({
    default: 1,
    above: 0,
    help: 'The size below which values stay about proportional. Lower it for values far below 1.',
  }),
  ...scopeOption,
};

/** Replaces x by sign(x) × ln(1 + |x| / unit), which tames long tails, keeps 0 at 0 and takes negative values. */
export class LogTransformation extends Transformation<typeof logOptions> {
  static readonly definition = builtIn({
    type: 'log',
    help: 'Replaces x by ln(1 + |x|), keeping its sign.',
    options: logOptions,
  });

  override fit(_rows: SparseRows, features: FeatureMap): Transformer {
    return new LogTransformer(idsInScope(this.options.features, features, this.type), this.options.unit);
  }
}
