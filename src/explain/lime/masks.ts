import { exp } from '../../math/elementary.js';
import type { Random } from '../../math/random.js';
import { BitRows } from './bit-rows.js';

/** The parts that each sample lacks, and how much the sample counts. The first sample lacks nothing. */
export interface Masks {
  readonly lacking: BitRows;
  /** They sum to 1. */
  readonly weights: Float64Array;
}

/** What {@link drawMasks} needs to know. */
export interface MaskRequest {
  readonly partCount: number;
  readonly canLoseAll: boolean;
  readonly count: number;
  readonly kernelWidth: number;
}

/**
 * Chooses the samples. Each part is taken away on the toss of its own coin, so that a sparse fit does not
 * credit the parts that it keeps with the effect of those that it drops. If there are no more subsets than
 * `count`, each is used once. A sample that lacks the share s of the parts has the weight exp(-(s / width)²).
 */
export function drawMasks({ partCount, canLoseAll, count, kernelWidth }: MaskRequest, random: Random): Masks {
  const subsets = Math.max(2 ** partCount - (canLoseAll ? 0 : 1), 1);
  const lacking = new BitRows(Math.min(subsets, count), partCount);
  const weights = new Float64Array(lacking.height);
  const closeness = new Float64Array(partCount + 1).map((_, lost) => {
    const distance = lost / Math.max(partCount, 1) / kernelWidth;
    return exp(-distance * distance);
  });
  for (let sample = 0; sample < lacking.height; sample++) {
    let lost = 0;
    while (sample > 0 && (lost === 0 || (lost === partCount && !canLoseAll))) {
      lacking.fill(sample, () => (subsets <= count ? sample : random.uint32()));
      lost = lacking.count(sample);
    }
    weights[sample] = closeness[lost];
  }
  normalise(weights);
  return { lacking, weights };
}

function normalise(weights: Float64Array): void {
  let total = 0;
  for (let sample = 0; sample < weights.length; sample++) total += weights[sample];
  for (let sample = 0; sample < weights.length; sample++) weights[sample] /= total;
}
