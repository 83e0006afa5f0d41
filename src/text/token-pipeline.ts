import { builtIn } from '../core/components/component.js';
import { option } from '../core/components/option.js';
import type { FeatureSink } from '../core/features/feature-sink.js';
import { NameBuffer } from '../core/features/name-buffer.js';
import { NameTable } from '../core/features/name-table.js';
import { RowWriter } from '../core/features/row-writer.js';
import { NgramCounter } from './ngram-counter.js';
import { pipelineOptions, TextPipeline } from './text-pipeline.js';
import { TokenBytes } from './tokenizers/token-bytes.js';
import { Tokenizer } from './tokenizers/tokenizer.js';
import { UniversalTokenizer } from './tokenizers/universal-tokenizer.js';

const options = {
  tokenizer: option.component(Tokenizer, {
    default: (): Tokenizer => new UniversalTokenizer(),
    help: 'Cuts the text into tokens.',
  }),
  ngram: option.integer({ default: 1, min: 1, max: 8, help: 'The longest run of tokens that is a feature.' }),
  stopWords: option.list(option.string(), {
    default: [],
    help: 'Words to drop. They pass through the same preprocessors and tokenizer as the text.',
  }),
  ...pipelineOptions,
};

/**
 * Word n-grams as features, named `1-N=blue` and `2-N=blue/eyes`.
 *
 * @example
 * new TokenPipeline({ ngram: 2, preprocessors: [new CasingPreprocessor()] }).features('Blue eyes');
 */
export class TokenPipeline extends TextPipeline<typeof options> {
  static readonly definition = builtIn({
    type: 'token-pipeline',
    help: 'Words and runs of words of a text.',
    options,
  });

  readonly #tokens = new TokenBytes();
  readonly #spelling = new NameBuffer();
  readonly #stopWords = this.#tabulateStopWords();

  featurize(text: string, sink: FeatureSink): void {
    const tokens = this.#tokens;
    tokens.clear();
    const writer = sink instanceof RowWriter ? sink : undefined;
    this.options.tokenizer.scan(this.preprocess(text), tokens, writer?.words);
    if (this.#stopWords.size > 0) tokens.keep((start, end) => !this.#isStopWord(start, end));
    if (writer) NgramCounter.of(writer).count(tokens, this.options.ngram, this.options);
    else this.#spellEach(sink);
  }

  #spellEach(sink: FeatureSink): void {
    const prefix = sink.name.length;
    for (let n = 1; n <= this.options.ngram; n++) {
      for (let first = 0; first + n <= this.#tokens.count; first++) {
        this.#tokens.spell(first, n, sink.name);
        this.count(sink, prefix);
        sink.name.length = prefix;
      }
    }
  }

  #isStopWord(start: number, end: number): boolean {
    this.#spelling.length = 0;
    return this.#stopWords.find(this.#spelling.appendBytes(this.#tokens.utf8.bytes, start, end)) >= 0;
  }

  #tabulateStopWords(): NameTable {
    const { stopWords, tokenizer } = this.options;
    const table = new NameTable();
    for (const token of stopWords.flatMap((word) => tokenizer.split(this.preprocess(word)))) {
      this.#spelling.length = 0;
      table.intern(this.#spelling.append(token));
    }
    return table;
  }
}
