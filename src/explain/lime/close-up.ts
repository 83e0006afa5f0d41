import type { Run } from '../../compute/run.js';
import { selectForwards } from './forward-selection.js';
import { Moments } from './moments.js';
import type { Neighbourhood } from './neighbourhood.js';
import { type Experiment, observe } from './observe.js';
import { assess, type Surrogate, type Term } from './surrogate.js';

// Random samples of a long input all lack about half of it, so they tell which features matter but not quite how
// much they matter here. A close-up asks about every subset of the chosen features with the rest of the input
// intact, as a full factorial experiment follows a screening one. Its weights have no sampling error.

/** The close-up takes at most this share of the samples. */
const MOST_OF_SAMPLES = 1 / 4;

/** Its share in the final weights. The rest still ranks the features of a score that hardly moves near the input. */
const SHARE = 0.9;

/** The samples to keep for a close-up of so many features, or 0 if there is to be none. */
export function closeUpSamples<Input>(
  { neighbourhood, samples }: Experiment<Input>,
  features: number,
): number {
  const { partCount, standIns } = neighbourhood;
  // A short input has all of its subsets tried anyway, and a cell is explained against typical rows.
  const useful = 2 ** partCount > samples + 1 && standIns === 1;
  return useful && 2 ** features <= MOST_OF_SAMPLES * samples ? 2 ** features : 0;
}

/**
 * Measures the first output's features again, close to the input. Other outputs gain too if they have no other
 * features, as the second of two labels does.
 *
 * @param wide The moments of the random samples, from which `chosen` was fitted.
 */
export async function refine<Input>(
  experiment: Experiment<Input>,
  wide: Moments,
  chosen: readonly Term[][],
  run: Run,
): Promise<Surrogate[]> {
  const surrogates = chosen.map((terms, output) => assess(terms, wide, output));
  const positions = chosen[0].map(({ position }) => position);
  const neighbourhood = narrow(experiment.neighbourhood, positions);
  if (positions.length === 0 || 2 ** neighbourhood.partCount > experiment.samples) return surrogates;

  const covered = [...chosen.keys()].filter((output) =>
    chosen[output].every(({ position }) => positions.includes(position)),
  );
  const outputs = covered.map((output) => experiment.outputs[output]);
  // Closeness is still a share of the whole input.
  const kernelWidth = (experiment.kernelWidth * experiment.neighbourhood.partCount) / neighbourhood.partCount;
  const close = new Moments(await observe({ ...experiment, neighbourhood, outputs, kernelWidth }, run));
  const closeTerms = await selectForwards(close, positions.length, run);
  for (const [next, output] of covered.entries()) {
    const closeWeights = new Map(
      closeTerms[next].map(({ position, weight }) => [positions[position], weight]),
    );
    const terms = chosen[output].map(({ position, weight }) => ({
      position,
      weight: blend(weight, closeWeights.get(position) ?? 0),
    }));
    const narrowed = terms.map(({ position, weight }) => ({ position: positions.indexOf(position), weight }));
    const [far, near] = [assess(terms, wide, output), assess(narrowed, close, next)];
    surrogates[output] = {
      terms,
      intercept: blend(far.intercept, near.intercept),
      variance: blend(far.variance, near.variance),
      unexplained: blend(far.unexplained, near.unexplained),
    };
  }
  return surrogates;
}

function blend(wide: number, close: number): number {
  return wide + SHARE * (close - wide);
}

/** The neighbourhood in which only the parts of some candidates are ever taken away. */
function narrow<Input>(whole: Neighbourhood<Input>, positions: readonly number[]): Neighbourhood<Input> {
  const candidates = positions.map((position) => whole.candidates[position]);
  const varied = [...new Set(candidates.flatMap(({ parts }) => parts))];
  const wholeLacks = new Uint8Array(whole.partCount);
  const widen = (lacks: Uint8Array): Uint8Array => {
    for (let part = 0; part < varied.length; part++) wholeLacks[varied[part]] = lacks[part];
    return wholeLacks;
  };
  const { without, shortcut } = whole;
  return {
    ...whole,
    partCount: varied.length,
    candidates: candidates.map(({ feature, parts }) => ({
      feature,
      parts: parts.map((part) => varied.indexOf(part)),
    })),
    canLoseAll: true,
    without: without && ((lacks: Uint8Array, standIn: number) => without(widen(lacks), standIn)),
    shortcut: shortcut && {
      write: (lacks: Uint8Array) => shortcut.write(widen(lacks)),
      take: () => shortcut.take(),
    },
  } as Neighbourhood<Input>;
}
