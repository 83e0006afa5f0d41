import { describe, expect, it } from 'vitest';
import { Featurizer, Recipe, Tokenizer, Trainer, train } from '../../src/index.js';
import { listening, topicTexts } from '../support/texts.js';

const json = {
  components: {
    pairs: { type: 'token-pipeline', ngram: 2, tokenizer: { ref: 'spaces' } },
    spaces: 'whitespace-tokenizer',
    spare: { type: 'naive-bayes' },
  },
  featurizer: { ref: 'pairs' },
  trainer: { type: 'linear-sgd', epochs: 2 },
};

it('builds each named component once, and finds components by name and by kind', () => {
  const recipe = new Recipe(json);
  expect(recipe.featurizer).toBe(recipe.lookup('pairs', Featurizer));
  expect(recipe.lookupAll(Tokenizer)).toEqual([recipe.featurizer.options.tokenizer]);
  expect(recipe.lookupAll(Trainer).map(({ type }) => type)).toEqual(['naive-bayes', 'linear-sgd']);
  expect(() => recipe.lookup('pair')).toThrow('Did you mean "pairs"?');
  expect(() => recipe.lookup('pairs', Trainer)).toThrow('its kind is featurizer, not trainer');
});

const doubling = Object.fromEntries(
  Array.from({ length: 40 }, (_, level) => [
    `c${level}`,
    level
      ? { type: 'joined', parts: [{ ref: `c${level - 1}` }, { ref: `c${level - 1}` }] }
      : 'token-pipeline',
  ]),
);

it.each([
  [{ trainer: 'linear-svn' }, 'recipe.trainer: unknown trainer "linear-svn". Did you mean "linear-svm"?'],
  [
    { trainer: { type: 'linear-sgd', optimiser: { type: 'adam', learningrate: 1 } } },
    'recipe.trainer.optimiser.learningrate: unknown option. Did you mean "learningRate"?',
  ],
  [{ featuriser: 'token-pipeline' }, 'recipe.featuriser: unknown option. Did you mean "featurizer"?'],
  [
    { transformations: ['idf', 'adam'] },
    'recipe.transformations[1]: expected a transformation, not the optimiser "adam".',
  ],
  [{ trainer: { ref: 'constructor' } }, 'recipe.trainer: no component is named "constructor"'],
  [{ components: { a: { ref: 'b' }, b: { ref: 'a' } } }, 'the references go in a circle: "a" → "b" → "a"'],
  [{ components: doubling }, 'stands for more than 100000 components'],
  [JSON.parse(`${'{"featurizer":'.repeat(5000)}1${'}'.repeat(5000)}`), 'nested more than 64 deep'],
  [null, 'recipe: the options must be an object'],
])('says where a recipe is wrong (%#)', (wrong, message) => expect(() => new Recipe(wrong)).toThrow(message));

describe('train', () => {
  const texts = topicTexts(30);

  it('lets options override the recipe', async () => {
    const { provenance } = await train(texts, {
      recipe: json,
      ngram: 3,
      seed: 7,
      settings: { 'optimiser.learningRate': 0.02, optimiser: 'adam' },
    });
    expect(provenance).toMatchObject({
      featurizer: { ngram: 3 },
      transformations: [],
      trainer: { epochs: 2, seed: 7, optimiser: { type: 'adam', learningRate: 0.02 } },
    });
    expect((await train(texts, { recipe: json, learner: 'bayes' })).provenance.trainer.type).toBe(
      'naive-bayes',
    );
  });

  it('notes what it infers', async () => {
    const { notes, options } = listening();
    await train(
      texts.map(({ input, output }, row) => ({ input, output: row ? [output] : ['a', 'b'] })),
      options,
    );
    expect(notes).toEqual(['The task is multi-label.', 'The learner is linear-sgd.']);
  });

  it.each([
    [{ ngrams: 2 }, 'train.ngrams: unknown option. Did you mean "ngram"?'],
    [{ task: 'regres' }, 'Did you mean "regress"?'],
    [{ task: 'regress', learner: 'svm' }, '"linear-svm" is for "classify", and the task is "regress"'],
    [{ settings: { cots: 1 } }, 'linear-svm.cots: unknown option. Did you mean "cost"?'],
  ])('refuses %j', (options, message) => expect(train(texts, options)).rejects.toThrow(message));

  it('asks for labels', () => expect(train(['a', 'b'])).rejects.toThrow('The data has no labels'));

  it('lets the event loop turn, reports progress, and stops on a signal', async () => {
    const controller = new AbortController();
    const onProgress = ({ stage }) =>
      stage === 'reading' && setTimeout(() => controller.abort(new Error('Enough.')));
    await expect(train(topicTexts(30_000), { signal: controller.signal, onProgress })).rejects.toThrow(
      'Enough.',
    );
  });
});
