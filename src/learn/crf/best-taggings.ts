import type { Model } from '../../core/model/model.js';
import type { Span, TagPrediction } from '../../core/tasks.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { exp } from '../../math/elementary.js';
import { bestPaths, checkPathCount } from './best-paths.js';
import { crfOf } from './conversion.js';
import type { DecodedSentence } from './crf-predictor.js';
import { Posterior } from './posterior.js';

/** One way to tag an input. */
export interface Tagging extends TagPrediction {
  /** That every tag is right. */
  readonly probability: number;
}

/** A path for each sentence so far, latest first. */
interface Choice {
  readonly logProbability: number;
  readonly sentence?: DecodedSentence;
  readonly earlier?: Choice;
}

/**
 * The `count` most probable ways in which a CRF model can tag an input, best first. The first is its prediction.
 *
 * @example
 * const [best, second] = bestTaggings(model, 'Paris Hilton left.', 2);
 */
export function bestTaggings<Input>(model: Model<Input, 'tag'>, input: Input, count: number): Tagging[] {
  checkPathCount(count);
  if (model.asynchronous) {
    throw new StemmaError(
      'UNSUPPORTED',
      'This model runs asynchronously, so it gives only its best tagging, by predictAll.',
    );
  }
  const crf = crfOf(model);
  const { segmentation, sentences } = crf.decodeInput(input, model.space);
  let choices: Choice[] = [{ logProbability: 0 }];
  for (const sentence of sentences) choices = extend(choices, sentence, count);
  return choices.map((choice) => {
    const chosen: DecodedSentence[] = [];
    for (let link: Choice | undefined = choice; link?.sentence; link = link.earlier)
      chosen.push(link.sentence);
    const tags: string[] = [];
    const spans: Span[] = [];
    for (const sentence of chosen.reverse()) crf.spell(sentence, segmentation, { tags, spans });
    return { tokens: segmentation.tokens, tags, spans, probability: Math.min(exp(choice.logProbability), 1) };
  });
}

/** The best pairs of an earlier choice and a path. A pair of ranks r and s is beaten by r × s - 1 others. */
function extend(choices: readonly Choice[], sentence: DecodedSentence, count: number): Choice[] {
  const { logPartition } = new Posterior(sentence);
  const paths = bestPaths(sentence, count);
  const pairs = choices.flatMap((earlier, rank) =>
    paths.slice(0, Math.floor(count / (rank + 1))).map((path) => ({
      logProbability: earlier.logProbability + path.score - logPartition,
      sentence: { ...sentence, ...path },
      earlier,
    })),
  );
  return pairs.sort((a, b) => b.logProbability - a.logProbability).slice(0, count);
}
