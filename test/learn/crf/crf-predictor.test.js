import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { bestTaggings, crfParametersOf, train } from '../../../src/index.js';
import { DenseVector } from '../../../src/math/index.js';
import { enumerate, probabilityOf } from './enumerate.js';
import { sentences } from './sentences.js';

/** Each scheme's spans, and its allowed sequences, as patterns over tags such as `BP` that end in a space. */
const GRAMMARS = {
  iob2: { span: /[BI](.) (?:I\1 )*/g, allowed: /^(?:O_ |B(.) (?:I\1 )*)*$/ },
  iob1: { span: /[BI](.) (?:I\1 )*/g, allowed: /^(?:O_ |I(.) (?:[BI]\1 )*)*$/ },
  bioes: { span: /S. |E. |[BI](.) (?:I\1 )*(?:E\1 )?/g, allowed: /^(?:O_ |S. |B(.) (?:I\1 )*E\1 )*$/ },
};

const cases = Object.keys(GRAMMARS).flatMap((scheme) =>
  [true, false].map((constrained) => ({ scheme, constrained })),
);

describe.each(cases)(
  'in $scheme, constrained: $constrained, beside enumeration',
  ({ scheme, constrained }) => {
    const { span, allowed } = GRAMMARS[scheme];
    const words = fc.array(fc.constantFrom('Paris', 'Hilton', 'York', 'de', 'met', 'unseen'), {
      minLength: 1,
      maxLength: 3,
    });
    let model;
    beforeAll(async () => {
      const recipe = {
        featurizer: {
          type: 'token-featurizer',
          features: [{ type: 'template-feature', templates: ['word[0]'] }],
        },
      };
      model = await train(sentences(40, { scheme, noise: 0.3 }), {
        recipe,
        learner: { type: 'crf', epochs: 3, constrained },
      });
    });
    const tagsOf = (labels) => labels.map((label) => model.outputNames[label]);
    const spelt = (labels) =>
      tagsOf(labels)
        .map((tag) => `${tag[0]}${tag[2] ?? '_'} `)
        .join('');
    const spansOf = (labels) =>
      Array.from(
        spelt(labels).matchAll(span),
        ({ 0: text, index }) => `${text[1]} ${index / 3} ${(index + text.length) / 3}`,
      );
    function pathsOf(tokens) {
      const vectors = tokens.map((token) =>
        DenseVector.from(
          Array.from({ length: model.features.size }, (_, id) =>
            Number(model.features.name(id) === `word[0]=${token}`),
          ),
        ),
      );
      return enumerate(
        crfParametersOf(model),
        vectors,
        (labels) => !constrained || allowed.test(spelt(labels)),
      );
    }

    it('infers the scheme', () => expect(model.predictor.scheme).toBe(scheme));

    it('gives the same tags, spans, confidences and best taggings', () =>
      fc.assert(
        fc.property(words, (tokens) => {
          const paths = pathsOf(tokens);
          const taggings = bestTaggings(model, tokens, 4);
          expect(taggings).toHaveLength(Math.min(4, paths.length));
          expect(taggings[0]).toMatchObject({
            tags: model.predict(tokens).tags,
            spans: model.predict(tokens).spans,
          });
          for (const [rank, { tags, spans, probability }] of taggings.entries()) {
            const path = paths.find(({ labels }) => String(tagsOf(labels)) === String(tags));
            expect([probability, path.probability]).toEqual(
              [0, 0].fill(expect.closeTo(paths[rank].probability, 9)),
            );
            const names = spans.map(({ type, start, end }) => `${type[0]} ${start} ${end}`);
            expect(names).toEqual(spansOf(path.labels));
            for (const [position, name] of names.entries())
              expect(spans[position].confidence).toBeCloseTo(
                probabilityOf(paths, (labels) => spansOf(labels).includes(name)),
                9,
              );
          }
        }),
        { numRuns: 15 },
      ));
  },
);

describe('raw text', () => {
  let model;
  beforeAll(async () => {
    model = await train(sentences(100));
  });

  it('gives spans with offsets into it', () => {
    const text = '😀!  Alan\nTuring met Ada in New York. We left Lima with Paris Hilton.';
    const { tokens, spans } = model.predict(text);
    expect(tokens.filter((token) => token === '.')).toHaveLength(2);
    expect(spans.slice(-5).map(({ type, text }) => [type, text])).toEqual([
      ['PER', 'Alan\nTuring'],
      ['PER', 'Ada'],
      ['LOC', 'New York'],
      ['LOC', 'Lima'],
      ['PER', 'Paris Hilton'],
    ]);
    for (const span of spans) expect(text.slice(span.start, span.end)).toBe(span.text);
  });

  it('ranks the taggings of several sentences by the product of their probabilities', () => {
    const [first, second] = ['Ada met Paris.', 'We left Hilton.'].map((text) => bestTaggings(model, text, 6));
    const products = first
      .flatMap((a) => second.map((b) => a.probability * b.probability))
      .sort((a, b) => b - a);
    expect(
      bestTaggings(model, 'Ada met Paris. We left Hilton.', 6).map(({ probability }) => probability),
    ).toEqual(products.slice(0, 6).map((product) => expect.closeTo(product, 12)));
  });

  it.each([[''], [' \n'], [[]]])('gives nothing for %j', (input) => {
    expect(model.predict(input)).toEqual({ tokens: [], tags: [], spans: [], noKnownFeatures: true });
  });

  it('of any kind gives a tag for each token, and confidences from 0 to 1', () =>
    fc.assert(
      fc.property(
        fc.string({
          unit: fc.oneof(fc.constantFrom('Ada', 'Lima', ' ', '.', '\n'), fc.string({ unit: 'binary' })),
        }),
        (text) => {
          const { tokens, tags, spans } = model.predict(text);
          expect(tags).toHaveLength(tokens.length);
          for (const span of spans) {
            expect(text.slice(span.start, span.end)).toBe(span.text);
            expect(span.confidence > 0 && span.confidence <= 1).toBe(true);
          }
        },
      ),
    ));

  it('stays confident through a sentence of 10,000 tokens', () => {
    const { spans } = model.predict('Ada met Alan Turing in New York . '.repeat(1250).trim().split(' '));
    expect(spans).toHaveLength(3750);
    expect(spans.filter(({ confidence }) => !(confidence > 0.5 && confidence <= 1))).toEqual([]);
  });
});
