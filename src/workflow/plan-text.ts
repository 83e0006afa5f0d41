import { isDetector, type Needs } from '../columnar/infer/choose-column.js';
import { countWords, hardlyRecur } from '../columnar/infer/column-type.js';
import type { Featurizer } from '../core/features/featurizer.js';
import type { Transformation } from '../core/features/transformation.js';
import { StemmaError } from '../errors/stemma-error.js';
import { CharacterPipeline } from '../text/character-pipeline.js';
import { CasingPreprocessor } from '../text/preprocessors/casing-preprocessor.js';
import { UnicodePreprocessor } from '../text/preprocessors/unicode-preprocessor.js';
import { TokenPipeline } from '../text/token-pipeline.js';
import { UniversalTokenizer } from '../text/tokenizers/universal-tokenizer.js';
import { UnitTextFeaturizer } from '../text/unit-text-featurizer.js';
import {
  IDFTransformation,
  L2NormTransformation,
  SublinearTransformation,
} from '../transform/count-transformations.js';
import { NoveltyIDFTransformation } from '../transform/novelty-idf.js';
import { defaultTrainer } from './default-trainer.js';
import { firstBatch, taskOfOutputs } from './first-look.js';
import type { Plan, PlanRequest } from './plan.js';

/** Texts with fewer words than this on average are single words. */
export const SINGLE_WORD = 1.2;

/**
 * Counts of words, whatever their case or Unicode form. Single words that seldom recur, such as names or
 * addresses, have only their characters in common, and so runs of those are counted.
 */
export function defaultTextPipeline(ngram = 1, singleWords = false): Featurizer<string> {
  const preprocessors = [new UnicodePreprocessor(), new CasingPreprocessor()];
  if (singleWords) return new CharacterPipeline({ preprocessors });
  // A run of kana holds several words and their particles, and so seldom recurs.
  return new TokenPipeline({ ngram, preprocessors, tokenizer: new UniversalTokenizer({ kanaNgrams: true }) });
}

/** Whether the words that a learner never saw are evidence to it. Trees have no feature to split on for those. */
function heedsUnseenWords(needs: Needs): boolean {
  return isDetector(needs) && needs.needsScaling;
}

/** The featurizer of counts that {@link tfIdf} expects. */
export function countsFor(needs: Needs, pipeline: Featurizer<string>): Featurizer<string> {
  return heedsUnseenWords(needs) ? new UnitTextFeaturizer({ pipeline }) : pipeline;
}

/** Sublinear TF-IDF of unit length, for the features whose names match a pattern or else for all. */
export function tfIdf(needs: Needs, features?: string): Transformation[] {
  if (heedsUnseenWords(needs)) return [new NoveltyIDFTransformation({ features })];
  return [
    new SublinearTransformation({ features }),
    new IDFTransformation({ features }),
    new L2NormTransformation({ features }),
  ];
}

/** The default recipe for texts: TF-IDF, and for labels the linear SVM. */
export async function planText(request: PlanRequest): Promise<Plan> {
  const task = await taskOfOutputs(request);
  if (task === 'tag') {
    throw new StemmaError(
      'BAD_DATA',
      'Tagging needs tokens with their tags, as in a CoNLL file, and this data is plain text.',
    );
  }
  const trainer =
    request.trainer ??
    (await defaultTrainer({ task, mostlyText: true, onlyText: true, source: request.source }));
  const featurizer = countsFor(trainer, defaultTextPipeline(request.ngram, await holdsSingleWords(request)));
  return { task, featurizer, transformations: tfIdf(trainer), trainer };
}

/** A folder holds documents, and so is spared the look. */
async function holdsSingleWords({ source, ngram }: PlanRequest): Promise<boolean> {
  if (source.task !== undefined || ngram !== undefined) return false;
  const texts = (await firstBatch(source)).map(({ input }) => String(input));
  const words = texts.slice(0, 100).map(countWords);
  const areSingle = words.reduce((sum, count) => sum + count, 0) < SINGLE_WORD * words.length;
  return areSingle && hardlyRecur(new Set(texts).size, texts.length);
}
