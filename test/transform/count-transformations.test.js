import { expect, it } from 'vitest';
import {
  Dataset,
  IDFTransformation,
  L2NormTransformation,
  SublinearTransformation,
  TokenPipeline,
  TrimTransformation,
} from '../../src/index.js';

const data = await Dataset.from(['a a a b', 'a c', 'a b'], new TokenPipeline());
const first = (...transformations) =>
  data
    .transform(transformations)
    .example(0)
    .features.map(({ value }) => value);
const near = (...values) => values.map((value) => expect.closeTo(value, 6));

it('weights by inverse document frequency', () => {
  expect(first(new IDFTransformation())).toEqual(near(3, 1 + Math.log(4 / 3)));
  expect(first(new IDFTransformation({ smooth: false }))).toEqual(near(0, Math.log(3 / 2)));
});

it('damps counts and scales to unit length, leaving the original as it was', () => {
  expect(first(new SublinearTransformation())).toEqual(near(1 + Math.log(3), 1));
  expect(first(new L2NormTransformation())).toEqual(near(3 / Math.sqrt(10), 1 / Math.sqrt(10)));
  expect(first()).toEqual([3, 1]);
});

it('trims rare features', () => {
  expect([...data.transform([new TrimTransformation({ minCount: 2 })]).features]).toEqual(['1-N=a', '1-N=b']);
});

it('applies to the features that a pattern names', () => {
  expect(first(new L2NormTransformation({ features: '.*=a' }))).toEqual([1, 1]);
  expect(() => first(new L2NormTransformation({ features: 'a' }))).toThrow('matches no feature');
});
