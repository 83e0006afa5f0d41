import fc from 'fast-check';
import { expect, it } from 'vitest';
import { FeatureMap } from '../../../src/index.js';

it('numbers names as an array does', () => {
  const names = fc.uniqueArray(fc.string({ unit: 'binary', maxLength: 9 }), { maxLength: 200, size: 'max' });
  fc.assert(
    fc.property(names, fc.string(), (known, other) => {
      const map = FeatureMap.of(known);
      expect([...map]).toEqual(known);
      for (const name of [...known, other]) expect(map.id(name) ?? -1).toBe(known.indexOf(name));
    }),
  );
});

it('refuses a repeated name and an id out of range', () => {
  expect(() => FeatureMap.of(['a', 'a'])).toThrow('"a" is given twice');
  expect(() => FeatureMap.of(['a']).name(1)).toThrow('ids run from 0 to 0');
});
