import { builtIn } from '../core/components/component.js';
import { option } from '../core/components/option.js';
import { rowCount, type SparseRows } from '../core/data/sparse-rows.js';
import type { FeatureMap } from '../core/features/feature-map.js';
import { countRowsPerFeature } from '../core/features/feature-statistics.js';
import { Transformation, type Transformer } from '../core/features/transformation.js';
import { log } from '../math/elementary.js';
import { FactorTransformer, SublinearTransformer, UnitLengthTransformer } from './count-transformers.js';
import { findScope, scopeOption } from './feature-scope.js';

const idfOptions = {
  smooth: option.boolean({
    default: true,
    help: 'Uses 1 + ln((1 + n) / (1 + d)), which is never 0. Otherwise ln(n / d).',
  }),
  ...scopeOption,
};

/** Weights each feature by its inverse document frequency, where d of the n training examples have it. */
export class IDFTransformation extends Transformation<typeof idfOptions> {
  static readonly definition = builtIn({
    type: 'idf',
    help: 'Makes rare features count for more.',
    options: idfOptions,
  });

  override fit(rows: SparseRows, features: FeatureMap): Transformer & { readonly factors: Float32Array } {
    const scope = findScope(this.options.features, features, this.type);
    const counts = countRowsPerFeature(rows, features.size);
    const total = rowCount(rows);
    const byCount = new Float32Array(total + 1);
    const factors = new Float32Array(features.size).fill(1);
    for (let id = 0; id < features.size; id++) {
      const count = counts[id];
      if (scope && !scope[id]) continue;
      byCount[count] ||= this.options.smooth
        ? 1 + log((1 + total) / (1 + count))
        : log(total / Math.max(count, 1));
      factors[id] = byCount[count];
    }
    return new FactorTransformer(factors);
  }
}

/** Replaces a count c by 1 + ln c, so that repeats of a word add less and less. Values up to 1 stay. */
export class SublinearTransformation extends Transformation<typeof scopeOption> {
  static readonly definition = builtIn({
    type: 'sublinear',
    help: 'Replaces a count c by 1 + ln c.',
    options: scopeOption,
  });

  override fit(_rows: SparseRows, features: FeatureMap): Transformer {
    return new SublinearTransformer(findScope(this.options.features, features, this.type));
  }
}

/** Scales each example to a Euclidean length of 1, so that long and short texts weigh the same. */
export class L2NormTransformation extends Transformation<typeof scopeOption> {
  static readonly definition = builtIn({
    type: 'l2-norm',
    help: 'Scales each example to a length of 1.',
    options: scopeOption,
  });

  override fit(_rows: SparseRows, features: FeatureMap): Transformer {
    return new UnitLengthTransformer(findScope(this.options.features, features, this.type));
  }
}

const trimOptions = {
  minCount: option.integer({
    default: 2,
    min: 1,
    help: 'The fewest training examples that a feature must occur in.',
  }),
  ...scopeOption,
};

/** Forgets rare features, which makes a model smaller. It happens before any other transformation. */
export class TrimTransformation extends Transformation<typeof trimOptions> {
  static readonly definition = builtIn({
    type: 'trim',
    help: 'Forgets rare features.',
    options: trimOptions,
  });

  override select(rows: SparseRows, features: FeatureMap): (id: number) => boolean {
    const scope = findScope(this.options.features, features, this.type);
    const counts = countRowsPerFeature(rows, features.size);
    return (id) => counts[id] >= this.options.minCount || scope?.[id] === 0;
  }
}
