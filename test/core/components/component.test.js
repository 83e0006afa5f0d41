import { describe, expect, it } from 'vitest';
import { overrideOption } from '../../../src/core/components/override.js';
import {
  AdaGrad,
  Featurizer,
  JoinedFeaturizer,
  LinearSGDTrainer,
  option,
  Preprocessor,
  readModel,
  Tokenizer,
  TokenPipeline,
  train,
  writeModel,
} from '../../../src/index.js';
import { nodeCatalog } from '../../../src/node/catalog.js';
import { describeClass } from '../../../src/workflow/describe.js';
import { topicTexts } from '../../support/texts.js';

it.each([
  [
    () => new TokenPipeline({ ngram: 0 }),
    'token-pipeline.ngram: expected a whole number from 1 to 8, not 0.',
  ],
  [() => new TokenPipeline({ ngrams: 2 }), 'token-pipeline.ngrams: unknown option. Did you mean "ngram"?'],
  [
    () => new TokenPipeline({ stopWords: ['a', 1] }),
    'token-pipeline.stopWords[1]: expected a string, not 1.',
  ],
  [
    () => new TokenPipeline({ tokenizer: new AdaGrad() }),
    'expected a tokenizer, not the optimiser "adagrad".',
  ],
  [() => new AdaGrad({ learningRate: Number.NaN }), 'expected a number above 0, not NaN.'],
  [() => new JoinedFeaturizer({}), 'joined.parts: this option is required.'],
])('refuses a wrong option by its path (%#)', (make, message) => expect(make).toThrow(message));

it('is rebuilt from its JSON', () => {
  const trainer = new LinearSGDTrainer({ optimiser: new AdaGrad({ learningRate: 0.3 }), epochs: 2 });
  expect(nodeCatalog().build(JSON.parse(JSON.stringify(trainer)))).toEqual(trainer);
});

it('overrides an option however deep it is declared', () => {
  const joined = new JoinedFeaturizer({ parts: [new TokenPipeline()] });
  expect(overrideOption(joined, 'ngram', 3).options.parts[0].options.ngram).toBe(3);
  expect(overrideOption(joined, 'seed', 3)).toBe(joined);
});

it('has a line of help for every built-in class and option', () => {
  const descriptions = nodeCatalog().classes().map(describeClass);
  const all = descriptions.flatMap(({ type, help, options }) => [
    [type, help],
    ...options.map((own) => [`${type}.${own.name}`, own.help]),
  ]);
  expect(all.filter(([, help]) => !/^\S.*[.)"]$/.test(help))).toEqual([]);
});

describe("a user's own components", () => {
  class Reverse extends Preprocessor {
    static definition = { type: 'reverse', help: 'Backwards.' };
    process = (text) => [...text].reverse().join('');
  }
  class Cut extends Tokenizer {
    static definition = { type: 'cut', help: 'Splits.', options: { at: option.string({ default: ',' }) } };
    tokenize = (text) =>
      text.split(this.options.at).map((word) => ({ text: word, start: 0, end: 0, type: 'word' }));
  }
  class Length extends Featurizer {
    static definition = { type: 'length', help: 'The length.' };
    featurize = (text, sink) => sink.add('length', text.length / 100);
  }
  const words = new TokenPipeline({ preprocessors: [new Reverse()], tokenizer: new Cut({ at: ' ' }) });
  const recipe = { featurizer: new JoinedFeaturizer({ parts: [words, new Length()] }) };

  it('train with any number of threads, and load again', async () => {
    const [one, four] = await Promise.all(
      [1, 4].map((threads) => train(topicTexts(3000), { recipe, threads })),
    );
    expect(four.fingerprint).toBe(one.fingerprint);
    expect(one.features.id('1-N=tekcor')).toBeDefined();
    const loaded = readModel(writeModel(one), { components: [Reverse, Cut, Length] });
    expect(loaded.predict('rocket orbit')).toEqual(one.predict('rocket orbit'));
    expect(() => readModel(writeModel(one))).toThrow(/unknown tokenizer "cut".*"components"/);
  });

  it('must declare themselves', () => {
    expect(() => new (class Nameless extends TokenPipeline {})()).toThrow('needs its own "static definition');
  });
});
