import { requireInstance } from '../core/components/component.js';
import { option } from '../core/components/option.js';
import { readOptions, wrongOption } from '../core/components/validation.js';
import { FeatureMap } from '../core/features/feature-map.js';
import { FeatureSpace } from '../core/features/feature-space.js';
import { selectNames } from '../core/features/select-names.js';
import { Model, requireModel } from '../core/model/model.js';
import type { Predictor } from '../core/model/predictor.js';
import { lineOf } from '../core/provenance.js';
import type { Task } from '../core/tasks.js';
import { quote, StemmaError } from '../errors/stemma-error.js';
import { LinearPredictor } from '../learn/linear/linear-predictor.js';
import { WeightPacker } from '../learn/linear/pack-weights.js';
import { PackedLinearPredictor } from '../learn/linear/packed-predictor.js';
import { range } from '../math/random.js';

/** Options of {@link compress}. */
export interface CompressOptions {
  /**
   * Drops small weights, and features that have only such, up to this share of the sum of all squared weights.
   * 0 drops none. By default 0.05, or 0 for a model of fewer than 10,000 features.
   */
  readonly prune?: number;
  /** The bits of each weight that is kept. Default 8. */
  readonly bits?: 8 | 32;
}

const options = {
  prune: option.number({ optional: true, min: 0, max: 0.99 }),
  bits: option.integer({ default: 8 }),
};

const DEFAULT_PRUNING = 0.05;

/** Fewer features than this make a small file as they are, and each is more likely to matter. */
const MANY_FEATURES = 10_000;

/**
 * A linear model with a much smaller file: without its smallest weights and the features that then have none,
 * and with the rest in 8 bits. Evaluate both models to see what that costs.
 *
 * @example
 * await saveModel(compress(model), 'small.stemma');
 */
export function compress<Input, T extends Task>(
  model: Model<Input, T>,
  given: CompressOptions = {},
): Model<Input, T> {
  requireModel(model, 'compress');
  const { predictor, space, provenance } = model;
  if (!(predictor instanceof LinearPredictor)) {
    throw new StemmaError(
      'UNSUPPORTED',
      `Only a linear model can be compressed, and this one is from ${quote(provenance.trainer.type)}.`,
    );
  }
  readOptions(options, given, 'compress', requireInstance);
  const { prune = space.features.size < MANY_FEATURES ? 0 : DEFAULT_PRUNING, bits = 8 } = given;
  if (bits !== 8 && bits !== 32) throw wrongOption('compress.bits', `expected 8 or 32, not ${quote(bits)}.`);

  const packer = new WeightPacker(predictor);
  if (prune > 0) packer.prune(prune);
  const forgets = prune > 0 && space.transformers.every((transformer) => transformer.renumber);
  const kept = forgets ? packer.usedFeatures() : range(space.features.size);
  const packed = new PackedLinearPredictor(
    predictor.task,
    predictor.outputNames,
    kept.length,
    packer.pack(kept, bits),
  );
  return new Model({
    space: new FeatureSpace({
      ...space,
      features: new FeatureMap(selectNames(space.features.table, kept)),
      transformers: space.transformers.map((transformer) => transformer.renumber?.(kept) ?? transformer),
    }),
    predictor: packed as Predictor as Predictor<T>,
    provenance: { ...provenance, compression: { prune, bits }, ancestors: lineOf(model) },
  });
}
