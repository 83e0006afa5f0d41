import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { NameTable } from '../../../src/core/features/name-table.js';
import { RowWriter } from '../../../src/core/features/row-writer.js';
import {
  AffixFeature,
  readModel,
  ShapeFeature,
  TemplateFeature,
  TokenFeature,
  TokenFeaturizer,
  train,
  WindowFeature,
  WordListFeature,
  writeModel,
} from '../../../src/index.js';

const namesOf = (feature, input) =>
  new TokenFeaturizer({ features: [feature] }).tokenFeatures(input).map((row) => row.map(({ name }) => name));

it('numbers the features that a plain reading of the templates spells', () => {
  const part = fc.tuple(
    fc.constantFrom('word', 'pos'),
    fc.integer({ min: -4, max: 4 }),
    fc.constantFrom('', '.lower', '.suffix1'),
  );
  const spell = (parts) => parts.map(([column, offset, form]) => `${column}[${offset}]${form}`).join('|');
  const templates = fc.uniqueArray(fc.array(part, { minLength: 1, maxLength: 4 }), {
    minLength: 1,
    selector: spell,
  });
  const token = fc.record({
    word: fc.constantFrom('a', 'A', 'Ba', 'éb', 'constructor'),
    pos: fc.constantFrom('N', 'V'),
  });
  const forms = {
    '': (value) => value,
    '.lower': (value) => value.toLowerCase(),
    '.suffix1': (value) => value.slice(-1),
  };
  fc.assert(
    fc.property(templates, fc.array(fc.array(token)), (chosen, sentences) => {
      const featurizer = new TokenFeaturizer({
        features: [new TemplateFeature({ templates: chosen.map(spell) })],
      });
      const writer = new RowWriter(new NameTable(), 'add');
      for (const sentence of sentences) {
        const input = { tokens: sentence.map(({ word }) => word), pos: sentence.map(({ pos }) => pos) };
        const valuesAt = (parts, at) =>
          parts.map(([column, offset, form]) => forms[form](sentence[at + offset]?.[column] ?? ''));
        const expected = sentence.flatMap((_, at) =>
          chosen.map((parts) => `${spell(parts)}=${valuesAt(parts, at).join('|')}`),
        );
        featurizer.featurize(input, writer);
        expect(Array.from(writer.take().indices, (id) => writer.table.name(id))).toEqual(expected);
        expect(featurizer.tokenFeatures(input).flatMap((row) => row.map(({ name }) => name))).toEqual(
          expected,
        );
      }
    }),
    { numRuns: 50 },
  );
});

it.each([
  [
    new WindowFeature({ radius: 1, ngram: 2, lowerCase: true }),
    ['', 'mccoy-77', '𝒳ab', '|mccoy-77', 'mccoy-77|𝒳ab'],
    0,
  ],
  [new AffixFeature({ prefixes: 2, suffixes: 3 }), ['𝒳', '𝒳a', 'b', 'ab', '𝒳ab'], 1],
  [new ShapeFeature({ radius: 0 }), ['XxXxx-dd', 'XxXx-d'], 0],
])('gives the values of feature %#', (feature, values, position) => {
  expect(namesOf(feature, ['McCoy-77', '𝒳ab'])[position].map((name) => name.split('=')[1])).toEqual(values);
});

it('gives the same features to words that look the same', () => {
  expect(namesOf(new WindowFeature(), ['Jose\u0301', 'n’t'])).toEqual(
    namesOf(new WindowFeature(), ['José', "n't"]),
  );
});

it('marks the longest entries of a word list', () => {
  const cities = new WordListFeature({
    name: 'city',
    entries: ['New York', 'York', 'New York City Hall', 'Rio de Janeiro'],
  });
  expect(namesOf(cities, 'new York City Rio de Janeiro')).toEqual([
    ['city=first'],
    ['city=alone', 'city=last'],
    [],
    ['city=first'],
    ['city=inside'],
    ['city=last'],
  ]);
});

it.each([
  ['word', 'is not a template'],
  ['word[100]', 'is not a template'],
  ['word[0]|', 'is not a template'],
  ['word[0].upper', 'no form "upper"'],
])('refuses the template %s', (template, message) => {
  expect(() => new TemplateFeature({ templates: [template] })).toThrow(message);
});

describe("a user's own feature", () => {
  class Length extends TokenFeature {
    static definition = { type: 'word-length', help: 'The length of the word.' };
    featurize(sentence, position, sink) {
      sink.add(`length=${sentence.words[position].length}`);
    }
  }

  it('is learned from, and works after loading', async () => {
    const featurizer = new TokenFeaturizer({ features: [new Length()] });
    const examples = ['a', 'long'].map((word) => ({ tokens: [word], tags: [word.toUpperCase()] }));
    const bytes = writeModel(await train(examples, { recipe: { featurizer } }));
    expect(readModel(bytes, { components: [Length] }).predict('I walk').tags).toEqual(['A', 'LONG']);
  });
});
