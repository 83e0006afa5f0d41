// A checksum stops accidents only. These files have been changed and then sealed again.
import fc from 'fast-check';
import { explain, formatProvenance, readModel, StemmaError, writeModel } from 'stemma';
import { expect, it } from 'vitest';
import { kinds } from './kinds.js';

const NUMBERS = [0, 1, -1, 2, 7, 255, 0.5, 1e5, 2 ** 31 - 1, -(2 ** 31), 1e300, Number.NaN, 1 / 0];
const VALUES = [
  ...NUMBERS,
  undefined,
  null,
  true,
  '',
  'x',
  '__proto__',
  [],
  [0],
  ['x'],
  [[]],
  {},
  { type: 'x' },
];

/** The path of every value in a tree. */
const pathsIn = (node, path = []) =>
  typeof node === 'object' && node !== null && !ArrayBuffer.isView(node)
    ? Object.keys(node).flatMap((key) => [[...path, key], ...pathsIn(node[key], [...path, key])])
    : [];

function changed(value, choice, position) {
  if (ArrayBuffer.isView(value)) {
    if (choice % 8 === 0 || value.length === 0) return value.slice(0, position % (value.length + 1));
    if (choice % 8 === 1) return Float64Array.from([...value, 1]);
    return value.with(position % value.length, NUMBERS[choice % NUMBERS.length]);
  }
  if (Array.isArray(value) && choice % 2 === 0)
    return [value.slice(1), value.toReversed(), [...value, ...value]][position % 3];
  return VALUES[choice % VALUES.length];
}

function edited(node, [key, ...rest], change) {
  const copy = Array.isArray(node) ? [...node] : { ...node };
  copy[key] = rest.length === 0 ? change(node[key]) : edited(node[key], rest, change);
  return copy;
}

/** The bytes of a model whose contents are replaced, or nothing if those cannot even be written. */
function sealed(model, { learned, provenance, profile }) {
  const own = { learned, provenance, fingerprint: '', space: { profile } };
  const descriptors = Object.entries(own).map(([name, value]) => [name, { value }]);
  try {
    return writeModel(Object.create(model, Object.fromEntries(descriptors)));
  } catch {
    return undefined;
  }
}

async function use(bytes, inputs) {
  const model = readModel(bytes);
  expect(model.fingerprint).toHaveLength(64);
  formatProvenance(model.provenance);
  for (const input of inputs) model.predict(input);
  if (model.task !== 'tag') await explain(model, inputs[0], { samples: 20 });
}

it.each(Object.keys(kinds))('a forged %s model works or is refused, and never crashes', async (name) => {
  const { make, inputs } = kinds[name];
  const model = await make();
  const contents = { learned: model.learned, provenance: model.provenance, profile: model.space.profile };
  const paths = pathsIn(contents);
  const tensors = paths.filter((path) => path.at(-2) === 'tensors');
  const place = fc.oneof(fc.constantFrom(...paths), fc.constantFrom(...tensors));
  const outcomes = new Set();
  await fc.assert(
    fc.asyncProperty(fc.noBias(place), fc.nat(999), fc.nat(9999), async (path, choice, position) => {
      const bytes = sealed(
        model,
        edited(contents, path, (value) => changed(value, choice, position)),
      );
      fc.pre(bytes !== undefined);
      try {
        await use(bytes, inputs);
        outcomes.add('worked');
      } catch (error) {
        if (!(error instanceof StemmaError)) throw error;
        outcomes.add('refused');
      }
    }),
    { endOnFailure: true },
  );
  expect(outcomes).toEqual(new Set(['worked', 'refused']));
});
