import { option } from '../core/components/option.js';
import { wrongOption } from '../core/components/validation.js';
import type { Examples } from '../core/data/examples.js';
import { suggest } from '../core/suggest.js';
import { quote } from '../errors/stemma-error.js';

/** The options by which a classifier makes some classes count for more. */
export const classWeightOptions = {
  classWeights: option.record(option.number({ min: 0 }), {
    default: {},
    help: 'A factor on the weight of the examples of each label named.',
  }),
  balanced: option.boolean({
    default: false,
    help: 'Gives every label the same total weight, for rare labels that matter.',
  }),
};

/** The weight of each example, times that of its class. */
export function weighClasses(
  { outputs, weights }: Examples<'classify'>,
  { classWeights, balanced }: { classWeights: Readonly<Record<string, number>>; balanced: boolean },
): Float64Array {
  const { names, ids } = outputs;
  const factors = new Float64Array(names.length).fill(1);
  if (balanced) {
    const totals = new Float64Array(names.length);
    for (let row = 0; row < ids.length; row++) totals[ids[row]] += weights[row];
    const present = totals.filter((total) => total > 0);
    const even = present.reduce((sum, total) => sum + total, 0) / present.length;
    factors.set(totals.map((total) => (total > 0 ? even / total : 1)));
  }
  for (const [label, factor] of Object.entries(classWeights)) {
    if (!names.includes(label))
      throw wrongOption('classWeights', `there is no label ${quote(label)}. ${suggest(label, names)}`);
    factors[names.indexOf(label)] *= factor;
  }
  return weights.map((weight, row) => weight * factors[ids[row]]);
}
