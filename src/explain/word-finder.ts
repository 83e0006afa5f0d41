import type { Featurizer } from '../core/features/featurizer.js';
import type { Token } from '../text/tokenizers/tokenizer.js';
import type { ExplainedText, TextRange } from './explanation.js';
import { wordPipelineOf } from './word-pipeline.js';

/** Finds where the words of a feature, which are preprocessed, stand in the text as it was given. */
export class WordFinder {
  /** With the pipeline's spelling and the source's offsets. Stop words are left out, as n-grams skip them. */
  readonly #tokens: Token[] = [];
  readonly #positions = new Map<string, number[]>();

  constructor(
    readonly source: ExplainedText,
    featurizer: Featurizer,
  ) {
    const pipeline = wordPipelineOf(featurizer);
    if (!pipeline) return;
    for (const token of pipeline.options.tokenizer.tokenize(source.text)) {
      if (pipeline.options.stopWords.length > 0 && pipeline.features(token.text).length === 0) continue;
      const text = pipeline.preprocess(token.text);
      const positions = this.#positions.get(text) ?? [];
      positions.push(this.#tokens.push({ ...token, text }) - 1);
      this.#positions.set(text, positions);
    }
  }

  /** Every place where the words stand one after another. */
  find(words: readonly string[]): TextRange[] {
    const tokens = this.#tokens;
    return (this.#positions.get(words[0]) ?? [])
      .filter((first) => words.every((word, next) => tokens[first + next]?.text === word))
      .map((first) => ({ start: tokens[first].start, end: tokens[first + words.length - 1].end }));
  }
}
