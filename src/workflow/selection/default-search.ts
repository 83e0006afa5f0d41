import { type Component, componentsIn } from '../../core/components/component.js';
import type { Json } from '../../core/json.js';
import { quote, StemmaError } from '../../errors/stemma-error.js';
import { TokenPipeline } from '../../text/token-pipeline.js';
import type { Plan } from '../plan.js';
import type { PlanningOptions } from '../plan-training.js';
import type { SearchSpace } from './search-space.js';

type Grid = Readonly<Record<string, readonly Json[]>>;

const FOREST: Grid = { featureShare: [0.2, 0.5, 1], minLeaf: [1, 3, 10] };
const PENALTIES = [1e-4, 1e-3, 0.01, 0.1, 1, 10];

/** For each trainer, the options that matter most, a few steps to either side of their defaults. */
const GRIDS: ReadonlyMap<string, Grid> = new Map(
  Object.entries<Grid>({
    'linear-svm': { cost: [0.1, 0.3, 1, 3, 10] },
    'linear-sgd': { 'optimiser.learningRate': [0.03, 0.1, 0.3, 1], l2: [0, 1e-4, 0.01] },
    'naive-bayes': { alpha: [0.003, 0.01, 0.03, 0.1, 0.3, 1] },
    lasso: { penalty: PENALTIES },
    'elastic-net': { penalty: PENALTIES, l1Ratio: [0.1, 0.5, 0.9] },
    'kernel-svm': { cost: [0.1, 1, 10, 100] },
    cart: { maxDepth: [3, 5, 8, 16], minLeaf: [1, 5, 20] },
    'random-forest': FOREST,
    'extra-trees': FOREST,
    'gradient-boosting': { learningRate: [0.05, 0.1], maxLeaves: [7, 31, 127], featureShare: [0.5, 1] },
    crf: { 'optimiser.learningRate': [0.05, 0.1, 0.2], dropout: [0.1, 0.3, 0.5] },
    'k-means': { clusters: [2, 3, 4, 5, 6, 10, 12, 16, 20] },
    'one-class-svm': { nu: [0.01, 0.02, 0.05, 0.1, 0.2] },
    'isolation-forest': { sampleSize: [64, 256, 1024, 4096] },
  }),
);

/** The learners that gain from pairs of words. Trees seldom do, and the pairs would double their search. */
const LINEAR = ['linear-svm', 'linear-sgd', 'naive-bayes', 'one-per-label'];

/** The learners that beat a default one often enough to deserve a trial, where the user chose none. */
const RIVALS: ReadonlyMap<string, readonly string[]> = new Map([
  ['gradient-boosting', ['random-forest', 'extra-trees', 'linear-sgd']],
  ['one-class-svm', ['isolation-forest']],
]);

/** The search for a user who names none. It starts with the plan as it is, and leaves alone what the user has set. */
export function defaultSearch({ trainer, featurizer }: Plan, options: PlanningOptions): SearchSpace[] {
  const { recipe, learner, ngram, settings = {} } = options;
  const set = Object.keys(settings);
  const isOpen = (name: string): boolean => !set.some((path) => `${name}.`.startsWith(`${path}.`));
  const grid = Object.entries(gridOf(trainer)).filter(([name]) => isOpen(name));
  const pairsMayHelp = LINEAR.includes(trainer.type) && readsWords(featurizer);
  if (pairsMayHelp && ngram === undefined && !recipe?.featurizer) grid.unshift(['ngram', [1, 2]]);
  const rivals = learner || recipe?.trainer || set.length > 0 ? undefined : RIVALS.get(trainer.type);
  if (grid.length === 0) {
    throw new StemmaError(
      'BAD_OPTION',
      `The default search has nothing to vary for ${quote(trainer.type)}. Give the values to try (--search).`,
    );
  }
  return [{}, Object.fromEntries(grid), ...(rivals ? [{ learner: rivals }] : [])];
}

function gridOf({ type, options }: Component): Grid {
  if (type !== 'one-per-label') return GRIDS.get(type) ?? {};
  const inner = Object.entries(gridOf(options.classifier as Component));
  return Object.fromEntries(inner.map(([name, values]) => [`classifier.${name}`, values]));
}

function readsWords(component: Component): boolean {
  return component instanceof TokenPipeline || componentsIn(component.options).some(readsWords);
}
