import type { Run } from '../../compute/run.js';
import type { Random } from '../../math/random.js';
import type { Answer } from '../outputs.js';
import type { Scorer } from '../scorer.js';
import { BitRows } from './bit-rows.js';
import { drawMasks, type Masks } from './masks.js';
import type { Candidate, Neighbourhood } from './neighbourhood.js';

/** What a surrogate learns from: the features that each sample lacks, and the model's scores for it. */
export interface Observations extends Masks {
  /** For each output that is explained, the score of every sample. */
  readonly scores: readonly Float64Array[];
}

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

/** The masks from `first` up to `end`, each of which is scored with the next `repeats` stand-ins. */
interface Batch {
  readonly first: number;
  readonly end: number;
  readonly repeats: number;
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
  experiment: Experiment<Input>,
  lacking: BitRows,
  repeats: number,
  run: Run,
): Promise<Float64Array[]> {
  const { scorer, outputs } = experiment;
  const means = outputs.map((output) => new Float64Array(lacking.height).fill(scorer.scores[output]));
  const masksInBatch = Math.ceil(Math.min(PARTS_IN_BATCH / lacking.width, MOST_IN_BATCH) / repeats);
  // The first mask takes nothing away, and the answer for that is known.
  for (let first = 1; first < lacking.height; first += masksInBatch) {
    const end = Math.min(first + masksInBatch, lacking.height);
    const batch = { first, end, repeats };
    const scores = await scoreBatch(experiment, lacking, batch);
    outputs.forEach((output, kept) => {
      addMeanChanges(scorer, output, scores, batch, means[kept]);
    });
    run.progress('explaining', end, lacking.height);
    await run.pause();
  }
  return means;
}

/** Averaging changes rather than scores keeps a score that never changes exactly constant. */
function addMeanChanges(
  original: Answer,
  output: number,
  scores: Float64Array,
  { first, end, repeats }: Batch,
  means: Float64Array,
): void {
  const width = original.scores.length;
  const before = original.scores[output];
  for (let mask = first, at = output; mask < end; mask++) {
    for (let repeat = 0; repeat < repeats; repeat++, at += width)
      means[mask] += (scores[at] - before) / repeats;
  }
}

function scoreBatch<Input>(
  { neighbourhood, scorer }: Experiment<Input>,
  lacking: BitRows,
  { first, end, repeats }: Batch,
): Promise<Float64Array> {
  const { without, standIns } = neighbourhood;
  const shortcut = scorer.scoreRows && neighbourhood.shortcut;
  const lacks = new Uint8Array(lacking.width);
  const inputs: Input[] = [];
  for (let mask = first; mask < end; mask++) {
    lacking.unpack(mask, lacks);
    for (let sample = mask * repeats; sample < (mask + 1) * repeats; sample++) {
      if (shortcut) shortcut.write(lacks);
      else if (without) inputs.push(without(lacks, sample % standIns));
    }
  }
  return shortcut && scorer.scoreRows ? scorer.scoreRows(shortcut.take()) : scorer.scoreAll(inputs);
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
