import { type Options, option, seedOption } from '../../../core/components/option.js';
import { classWeightOptions } from '../../class-weights.js';

/** Bins are numbered in 16 bits, and one is for missing values. */
const MOST_BINS = 65_535;

/** The cells of this many bins stay in the processor's cache, and a mean of many trees gains little from more. */
const FOREST_BINS = 1024;

function maxBinsOption(usual: number) {
  return option.integer({
    default: usual,
    min: 2,
    max: MOST_BINS,
    help: 'Splits are exact in columns with at most this many distinct values. Lower it to train faster.',
  });
}

/** The options of a single tree. */
export const treeOptions = {
  criterion: option.choice(['gini', 'entropy', 'squared'], {
    optional: true,
    help: 'What splits lower: gini (the default) or entropy for labels, squared error for regression.',
  }),
  maxDepth: option.integer({
    optional: true,
    min: 1,
    help: 'Most splits from the root to a leaf. No limit by default; set it for smaller, smoother trees.',
  }),
  minLeaf: option.integer({
    default: 1,
    min: 1,
    help: 'Fewest examples in a leaf. Raise it for noisy data or a smaller model.',
  }),
  maxBins: maxBinsOption(MOST_BINS),
  ...classWeightOptions,
};

/** The options of a single tree, as a trainer holds them. */
export type TreeOptions = Options<typeof treeOptions>;

/** The options that forests have in common. */
export const forestOptions = {
  trees: option.integer({
    default: 100,
    min: 1,
    max: 100_000,
    help: 'How many trees to grow. More never hurt, but take time and space.',
  }),
  featureShare: option.number({
    optional: true,
    above: 0,
    max: 1,
    help: 'Share of the columns that each split tries. By default their square root for labels, and all for regression.',
  }),
  ...treeOptions,
  maxBins: maxBinsOption(FOREST_BINS),
  seed: seedOption(),
};
