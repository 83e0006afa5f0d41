import type { Run } from '../../compute/run.js';
import type { Dataset } from '../../core/data/dataset.js';
import { compareLabels } from '../../core/data/labels.js';
import { FeatureSpace } from '../../core/features/feature-space.js';
import { countRowsPerFeature } from '../../core/features/feature-statistics.js';
import type { Model } from '../../core/model/model.js';
import { formatCount } from '../../core/text-table.js';
import { quote, quoteList, StemmaError } from '../../errors/stemma-error.js';
import { LinearPredictor, type LinearWeights } from '../../learn/linear/linear-predictor.js';
import { exp } from '../../math/elementary.js';
import { range } from '../../math/random.js';
import { FactorTransformer } from '../../transform/count-transformers.js';

/**
 * The squared slope that each of the parent's examples counts for in each epoch of the new training, as if it
 * were trained on too. More keeps old labels better, and learns new ones more slowly.
 */
const SQUARED_SLOPE = 0.3;

/** What a model that continues from a linear one takes over. Its features start with its parent's, in order. */
export class Inheritance {
  readonly #predictor: LinearPredictor;

  constructor(readonly parent: Model) {
    const { predictor, provenance, space } = parent;
    if (!(predictor instanceof LinearPredictor)) {
      throw new StemmaError(
        'UNSUPPORTED',
        `Only a linear model can be trained further, and this one is from ${quote(provenance.trainer.type)}.`,
      );
    }
    const fixed = space.transformers.find((transformer) => !transformer.renumber);
    if (fixed) {
      throw new StemmaError(
        'UNSUPPORTED',
        `The transformer ${quote(fixed.save().type)} cannot take new features. Give it a "renumber" method.`,
      );
    }
    this.#predictor = predictor;
  }

  /** The parent's outputs, together with the labels that the new data has. */
  outputNames(found: readonly string[], run: Run): readonly string[] {
    const { task, outputNames: known } = this.#predictor;
    if (task === 'regress') return known;
    const without = (labels: readonly string[], others: Set<string>): string[] =>
      labels.filter((label) => !others.has(label));
    const [added, absent] = [without(found, new Set(known)), without(known, new Set(found))];
    if (added.length > 0) run.note(`New labels: ${quoteList(added)}.`);
    if (absent.length > 0 && found.length > 0) {
      run.warn(
        `The new data has no example of ${quoteList(absent)}, which the model will now predict less often. ` +
          'Mix in some earlier examples to prevent that.',
      );
    }
    return [...known, ...added].sort(compareLabels);
  }

  /** A space that was fitted to the new data, changed so that the parent's features keep their values. */
  space(refitted: FeatureSpace, run: Run): FeatureSpace {
    const { features, transformers, transformations, profile } = this.parent.space;
    const oldIds = range(refitted.features.size).fill(-1, features.size);
    run.note(`New features: ${formatCount(oldIds.length - features.size)}.`);
    return new FeatureSpace({
      ...refitted,
      profile,
      transformations,
      transformers: transformers.map(
        (transformer, position) =>
          transformer.renumber?.(oldIds, refitted.transformers[position]) ?? transformer,
      ),
    });
  }

  /**
   * An estimate of the squared gradients that each feature, and last the bias, met in the parent's training.
   * Without it, AdaGrad would move the weights of common words as freely as those of new ones, and soon forget
   * all that the parent knew. How common a word was is told by its IDF, or failing that by the new data.
   */
  experience({ examples: { rows }, features, size }: Dataset, epochs: number): Float64Array {
    const { space, provenance } = this.parent;
    const line = [provenance, ...(provenance.ancestors ?? [])].filter(({ compression }) => !compression);
    const total = SQUARED_SLOPE * epochs * line.reduce((sum, { data }) => sum + data.examples, 0);
    const idf = space.transformers.find((transformer) => transformer instanceof FactorTransformer)?.factors;
    const counts = countRowsPerFeature(rows, features.size);
    const squares = new Float64Array(features.size + 1);
    rows.indices.forEach((id, entry) => {
      if (id >= space.features.size) return;
      const share = idf ? Math.min(exp(1 - idf[id]), 1) : counts[id] / size;
      squares[id] += (total * share * rows.values[entry] * rows.values[entry]) / Math.max(counts[id], 1);
    });
    return squares.fill(total, features.size);
  }

  /**
   * The parent's weights over more outputs. Only differences between scores matter to a classifier, so a new
   * label starts from the mean of the others, where it beats none of their best guesses.
   */
  weights(names: readonly string[]): LinearWeights {
    const { task, outputNames: known, weights, biases } = this.#predictor;
    const positions = new Map(known.map((name, position) => [name, position]));
    const oldPositions = names.map((name) => positions.get(name) ?? -1);
    const widen = (old: Float32Array | Float64Array): Float64Array => {
      const wide = new Float64Array((old.length / known.length) * names.length);
      for (let start = 0, next = 0; start < old.length; start += known.length) {
        let sum = 0;
        for (let output = 0; task === 'classify' && output < known.length; output++)
          sum += old[start + output];
        for (const position of oldPositions)
          wide[next++] = position < 0 ? sum / known.length : old[start + position];
      }
      return wide;
    };
    return { weights: widen(weights), biases: widen(biases) };
  }
}
