import { type Options, option, seedOption } from '../../../core/components/option.js';
import { classWeightOptions } from '../../class-weights.js';

/** The options of gradient boosting. */
export const boostingOptions = {
  rounds: option.integer({
    optional: true,
    min: 1,
    max: 100_000,
    help: 'Most rounds, each of which adds a tree per output. By default 500, or 100 without early stopping.',
  }),
  learningRate: option.number({
    default: 0.1,
    above: 0,
    max: 1,
    help: 'The share of each tree that is added. A lower rate is a little more accurate, and needs more rounds.',
  }),
  maxLeaves: option.integer({
    default: 31,
    min: 2,
    max: 4096,
    help: 'Most leaves in a tree. Raise it for large data, and lower it for noisy data.',
  }),
  maxDepth: option.integer({
    optional: true,
    min: 1,
    help: 'Most splits from the root to a leaf. No limit by default.',
  }),
  minLeaf: option.integer({
    optional: true,
    min: 1,
    help: 'Fewest examples in a leaf. By default 20, or a twentieth of the examples if that is less.',
  }),
  l2: option.number({ default: 1, min: 0, help: 'Pulls leaves with few examples towards 0.' }),
  maxBins: option.integer({
    default: 255,
    min: 2,
    max: 255,
    help: 'Most ranges that a numeric column is cut into.',
  }),
  sampleShare: option.number({
    default: 1,
    above: 0,
    max: 1,
    help: 'Share of the examples that each round learns from. Lower it if the model overfits.',
  }),
  featureShare: option.number({
    optional: true,
    above: 0,
    max: 1,
    help: 'Share of the columns that each split tries. By default a third of them, and at least 3.',
  }),
  earlyStopping: option.boolean({
    default: true,
    help: 'Stops when the loss on held-out examples no longer falls. Switch it off to run every round.',
  }),
  patience: option.integer({ default: 20, min: 1, help: 'Rounds without progress before stopping early.' }),
  validationShare: option.number({
    default: 0.1,
    above: 0,
    max: 0.5,
    help: 'Share held out for early stopping from 10,000 examples or more. Fewer are cross-validated.',
  }),
  ...classWeightOptions,
  seed: seedOption(),
};

/** The options of gradient boosting, as its trainer holds them. */
export type BoostingOptions = Options<typeof boostingOptions>;
