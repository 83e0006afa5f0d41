import type { Run } from '../../compute/run.js';
import type { Random } from '../../math/random.js';
import type { Scorer } from '../scorer.js';
import { BitRows } from './bit-rows.js';
import { drawMasks } from './masks.js';
import type { Candidate, Neighbourhood } from './neighbourhood.js';
import type { Observations } from './surrogate.js';

/** What {@link observe} works with. */
export interface Experiment<Input> {
  readonly neighbourhood: Neighbourhood<Input>;
  readonly scorer: Scorer<Input>;
  /** The positions of the outputs whose scores are kept. */
  readonly outputs: readonly number[];
  readonly samples: number;
  readonly kernelWidth: number;
  readonly random: Random;
}

/** A fit needs about this many masks for each part before it pays to spend samples on repeating them. */
const MASKS_PER_PART = 8;

/** Bounds on a batch of samples. The second keeps the event loop turning for long inputs. */
const MOST_IN_BATCH = 128;
const PARTS_IN_BATCH = 1 << 15;

/** Draws samples and has the model score them. */
export async function observe<Input>(experiment: Experiment<Input>, run: Run): Promise<Observations> {
  const { neighbourhood, samples, kernelWidth, random } = experiment;
  const { partCount, canLoseAll, standIns, candidates } = neighbourhood;
  // A mask is scored with several stand-ins, so that its mean score depends on the mask alone.
  let repeats = standIns;
  while (repeats > 1 && repeats * MASKS_PER_PART * partCount > samples) repeats /= 2;
  const count = Math.floor(samples / repeats);
  const { lacking, weights } = drawMasks({ partCount, canLoseAll, count, kernelWidth }, random);
  const scores = await scoreMasks(experiment, lacking, repeats, run);
  return { lacking: candidatesLacking(lacking, candidates), weights, scores };
}

async function scoreMasks<Input>(
  { neighbourhood, scorer, outputs }: Experiment<Input>,
  lacking: BitRows,
  repeats: number,
  run: Run,
): Promise<Float64Array[]> {
  const scores = outputs.map(() => new Float64Array(lacking.height));
  const total = lacking.height * repeats;
  const batchSize = Math.min(Math.ceil(PARTS_IN_BATCH / lacking.width), MOST_IN_BATCH);
  const lacks = new Uint8Array(lacking.width);
  const maskOf = (sample: number): number => Math.floor(sample / repeats);
  // The first mask takes nothing away, and the answer for that is known.
  for (let first = repeats; first < total; first += batchSize) {
    const inputs = Array.from({ length: Math.min(batchSize, total - first) }, (_, next) => {
      lacking.unpack(maskOf(first + next), lacks);
      return neighbourhood.without(lacks, (first + next) % neighbourhood.standIns);
    });
    const answers = await scorer.scoreAll(inputs);
    for (const [kept, output] of outputs.entries()) {
      for (let next = 0; next < inputs.length; next++) {
        const change = answers[next * scorer.names.length + output] - scorer.scores[output];
        scores[kept][maskOf(first + next)] += change / repeats;
      }
    }
    run.progress('explaining', first + inputs.length, total);
    await run.pause();
  }
  // Averaging changes rather than scores keeps a score that never changes exactly constant.
  return scores.map((changes, kept) => changes.map((change) => change + scorer.scores[outputs[kept]]));
}

/** Turns rows over parts into rows over candidates. They differ only where tokens overlap. */
function candidatesLacking(partsLacking: BitRows, candidates: readonly Candidate[]): BitRows {
  const alike = candidates.every(({ parts }, position) => parts.length === 1 && parts[0] === position);
  if (alike && candidates.length === partsLacking.width) return partsLacking;
  const lacking = new BitRows(partsLacking.height, candidates.length);
  for (let sample = 0; sample < lacking.height; sample++) {
    candidates.forEach(({ parts }, position) => {
      if (parts.some((part) => partsLacking.at(sample, part))) lacking.set(sample, position);
    });
  }
  return lacking;
}
