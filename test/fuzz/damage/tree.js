// Changes to a value of JSON, in which typed arrays may stand too.
import { damageText, STRETCHED_LENGTH } from './bytes.js';
import { oneIn, pick, repeatedly } from './choose.js';

const NUMBERS = [
  0,
  1,
  -1,
  2,
  7,
  255,
  0.5,
  1e5,
  2 ** 24,
  2 ** 31 - 1,
  -(2 ** 31),
  2 ** 32,
  2 ** 53,
  1e-300,
  1e300,
];

/** What `JSON.stringify` cannot write, by the string that stands for it until then. */
const UNWRITABLE = {
  '"(infinite)"': '1e999',
  '"(deep lists)"': `${'['.repeat(50_000)}${']'.repeat(50_000)}`,
  '"(deep objects)"': `${'{"parts":'.repeat(20_000)}0${'}'.repeat(20_000)}`,
};

/** A value of every type. */
export const ODD_VALUES = [
  ...NUMBERS,
  ...[undefined, null, true, false, '', 'x', '__proto__', 'constructor', 'x'.repeat(STRETCHED_LENGTH)],
  ...[
    [],
    [0],
    ['x'],
    [null],
    [[]],
    {},
    { type: 'x' },
    { toString: 0 },
    JSON.parse('{"__proto__": {"a": 1}}'),
  ],
  ...Object.keys(UNWRITABLE).map((text) => JSON.parse(text)),
];

/** The JSON of a value that has been through {@link damageTree}. */
export const jsonOf = (value) =>
  JSON.stringify(value ?? null).replace(/"\([a-z ]+\)"/g, (text) => UNWRITABLE[text] ?? text);

const isBranch = (node) => typeof node === 'object' && node !== null && !ArrayBuffer.isView(node);

/** Every value in a tree with its path, but for the later items of long lists. */
function placesIn(node, path = []) {
  if (!isBranch(node)) return [];
  return Object.entries(node)
    .slice(0, 40)
    .flatMap(([key, value]) => [{ path: [...path, key], value }, ...placesIn(value, [...path, key])]);
}

function replaced(node, [key, ...rest], value) {
  const part = rest.length === 0 ? value : replaced(node[key], rest, value);
  return Array.isArray(node) ? node.with(Number(key), part) : { ...node, [key]: part };
}

function changedTensor(random, tensor) {
  const at = random.integer(tensor.length);
  const number = pick(random, [...NUMBERS, tensor.length, tensor[at] + 1, tensor[at] - 1, Number.NaN, 1 / 0]);
  if (tensor.length > 0 && !oneIn(random, 3)) return tensor.with(at, number);
  return pick(random, [
    tensor.slice(0, at),
    tensor.toReversed(),
    tensor.slice().fill(number),
    tensor.constructor.from([...tensor, number]),
    Float64Array.from(tensor),
  ]);
}

function changedList(random, list) {
  const copies = oneIn(random, 4) ? Math.ceil(STRETCHED_LENGTH / jsonOf(list).length) : 2;
  return pick(random, [list.slice(1), list.toReversed(), Array(copies).fill(list).flat()]);
}

/** Most changes keep the type, or they would get no further than a schema. */
function changedValue(random, value, others) {
  if (ArrayBuffer.isView(value)) return changedTensor(random, value);
  if (oneIn(random, 4)) return pick(random, ODD_VALUES);
  if (typeof value === 'number') return pick(random, [...NUMBERS, value + 1, value - 1]);
  if (typeof value === 'boolean') return !value;
  if (typeof value === 'string' && oneIn(random, 2)) return damageText(random, value);
  if (Array.isArray(value) && oneIn(random, 2)) return changedList(random, value);
  const alike = others.filter((other) => other.value?.constructor === value?.constructor);
  return pick(random, alike).value;
}

/** A copy of a tree with a few values changed, some of them to values from elsewhere in it or in `donor`. */
export function damageTree(random, tree, donor) {
  return repeatedly(random, tree, (_, whole) => {
    const places = placesIn(whole);
    if (places.length === 0) return pick(random, ODD_VALUES);
    const tensors = places.filter(({ value }) => ArrayBuffer.isView(value));
    const { path, value } = pick(random, tensors.length > 0 && oneIn(random, 3) ? tensors : places);
    return replaced(whole, path, changedValue(random, value, [...places, ...placesIn(donor)]));
  });
}
