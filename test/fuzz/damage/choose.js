/** One of some items. */
export const pick = (random, items) => items[random.integer(items.length)];

/** True once in so many times. */
export const oneIn = (random, times) => random.integer(times) === 0;

/** The result of applying `change` one to three times. */
export function repeatedly(random, value, change) {
  let changed = value;
  for (let left = pick(random, [1, 1, 2, 3]); left > 0; left--) changed = change(random, changed);
  return changed;
}
