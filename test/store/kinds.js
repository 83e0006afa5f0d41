// A small model of each kind. Together they hold every predictor, transformer and featurizer that can be saved.
import { compress, continueTraining, train } from 'stemma';
import { examplesOf } from '../conformance/scenarios.js';
import { topicTexts } from '../support/texts.js';

const kind = (data, options, change = (model) => model) => ({
  inputs: data.slice(0, 4).map((item) => item.input ?? item),
  make: async () => change(await train(data, options)),
});

const vectors = (task, learner, transformations = []) =>
  kind(examplesOf(task, 30), { task, learner, recipe: { featurizer: 'vector', transformations } });

const texts = (recipe) => kind(topicTexts(9), { recipe });

const orders = Array.from({ length: 24 }, (_, n) => ({
  price: n % 7 === 3 ? null : 5 + ((n * 7) % 11) + 0.5 * (n % 2),
  colour: ['red', 'green', 'blue'][n % 3],
  note: `${['arrived late and broken', 'quick and well packed'][n % 2]} order ${n % 5}`,
  placed: `2024-${String(1 + (n % 12)).padStart(2, '0')}-${10 + (n % 9)}`,
  code: `${'AB'[n % 2]}-${n}`,
  size: `${n % 4} ${n % 3}`,
  tags: ['gift', 'gift,rush', 'rush'][n % 3],
  days: 1 + (n % 2) * 3 + (n % 5),
  returned: n % 2 === 0 ? 'yes' : 'no',
  id: n,
}));

const rows = (response, more = {}, trainer = 'linear-sgd') =>
  kind(orders, {
    recipe: {
      featurizer: {
        type: 'row-processor',
        fields: { price: 'number-field', colour: 'category-field' },
        response,
        ...more,
      },
      transformations: ['impute', 'standardise'],
      trainer,
    },
  });

const sentences = (featurizer) =>
  kind(examplesOf('tag', 8), { task: 'tag', recipe: featurizer && { featurizer } });

/** For each name: some inputs to predict on, and `make`, which trains the model. */
export const kinds = {
  'text-svm': texts(),
  'text-hashed': texts({
    featurizer: { type: 'token-pipeline', ngram: 2, hashDimension: 32, preprocessors: ['news'] },
    trainer: 'linear-sgd',
  }),
  'text-joined': texts({
    featurizer: {
      type: 'joined',
      parts: [
        { type: 'character-pipeline', hashDimension: 16 },
        ...['whitespace', 'pattern', 'word-break'].map((name) => ({
          type: 'token-pipeline',
          tokenizer: `${name}-tokenizer`,
          hashDimension: 16,
        })),
      ],
    },
    trainer: 'naive-bayes',
  }),
  'text-continued': kind(topicTexts(9), {}, (model) => continueTraining(model, topicTexts(6, 2))),
  'text-compressed': kind(topicTexts(9), {}, (model) => compress(model, { prune: 0.1 })),
  'text-pruned': kind(topicTexts(9), {}, (model) => compress(model, { prune: 0.1, bits: 32 })),
  'table-inferred': kind(orders, { target: 'returned', ignore: ['size'], settings: { rounds: 5 } }),
  'table-by-hand': rows(
    { type: 'binary-response', column: 'returned', positive: ['yes'] },
    {
      fields: {
        price: 'number-field',
        colour: 'exact-field',
        note: 'text-field',
        placed: 'date-field',
        code: { type: 'pattern-field', pattern: '^([A-Z])' },
        size: 'number-list-field',
      },
      featureProcessors: ['deduplicate', { type: 'conjunctions', left: 'colour.*', right: 'price.*' }],
      weight: { type: 'float-extractor', column: 'days' },
      metadata: {
        id: { type: 'integer-extractor', column: 'id' },
        code: { type: 'string-extractor', column: 'code' },
        placed: { type: 'date-extractor', column: 'placed' },
      },
    },
  ),
  'table-quantiles': rows({ type: 'quantile-response', column: 'days', cuts: [4] }),
  'table-labels': rows({ type: 'multi-label-response', column: 'tags' }),
  'table-lasso': rows({ type: 'regression-response', columns: ['days', 'id'] }, {}, 'lasso'),
  cart: vectors('classify', 'cart', ['binning']),
  forest: vectors('regress', { type: 'random-forest', trees: 3 }),
  'isolation-forest': vectors('anomaly', { type: 'isolation-forest', trees: 3 }),
  'kernel-svm': vectors('classify', 'kernel-svm', ['linear-scaling']),
  'one-class-svm': vectors('anomaly', 'one-class-svm', ['log']),
  'one-class-table': kind(
    Array.from({ length: 12 }, (_, row) => ({ note: `disk ${row % 4} is fine`, host: 'ab'[row % 2] })),
    { task: 'anomaly', types: { note: 'text' } },
  ),
  'k-means': vectors('cluster', { type: 'k-means', clusters: 3 }),
  'one-per-label': vectors('multi-label', 'one-per-label'),
  tagger: sentences(),
  'tagger-of-vectors': kind(
    examplesOf('tag', 8).map(({ input, output }) => ({ input: input.map((word) => [word]), output })),
    { task: 'tag', recipe: { featurizer: 'token-vectors' } },
  ),
  'tagger-by-hand': sentences({
    type: 'token-featurizer',
    features: [
      'window-feature',
      'affix-feature',
      'shape-feature',
      { type: 'template-feature', templates: ['word[0].lower'] },
      { type: 'word-list-feature', name: 'city', entries: ['Paris', 'Rome'] },
    ],
  }),
};
