import { builtIn } from '../core/components/component.js';
import type { SparseRows } from '../core/data/sparse-rows.js';
import type { FeatureMap } from '../core/features/feature-map.js';
import { Transformation, type Transformer } from '../core/features/transformation.js';
import { IDFTransformation } from './count-transformations.js';
import { findScope, scopeOption } from './feature-scope.js';
import { NoveltyTransformer } from './novelty-transformer.js';

/** TF-IDF for a detector: a word that training never saw counts as one of the rarest, where others drop it. */
export class NoveltyIDFTransformation extends Transformation<typeof scopeOption> {
  static readonly definition = builtIn({
    type: 'novelty-idf',
    help: 'Does idf and l2-norm for unit-text, and counts unknown words as the rarest. For anomalies.',
    options: scopeOption,
  });

  override fit(rows: SparseRows, features: FeatureMap): Transformer {
    const scope = findScope(this.options.features, features, this.type);
    const { factors } = new IDFTransformation().fit(rows, features);
    return new NoveltyTransformer(factors.map((factor, id) => (scope?.[id] === 0 ? 0 : factor)));
  }
}
