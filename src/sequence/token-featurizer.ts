import type { Run } from '../compute/run.js';
import { builtIn } from '../core/components/component.js';
import { option } from '../core/components/option.js';
import { listIn, type SequenceInput } from '../core/data/sequence-record.js';
import type { Annotations, Sample } from '../core/data/source.js';
import { type Feature, FeatureList, type FeatureSink } from '../core/features/feature-sink.js';
import { quote, StemmaError } from '../errors/stemma-error.js';
import { Tokenizer } from '../text/tokenizers/tokenizer.js';
import { StandardTokenFeatures } from './features/standard-token-features.js';
import { TokenFeature } from './features/token-feature.js';
import { columnIn, missingColumn, type ReadSequence, readSequence, recordOf } from './read-sequence.js';
import { type Segmentation, SequenceFeaturizer } from './sequence-featurizer.js';
import { tagSpans } from './tag-spans.js';
import { TaggingTokenizer } from './tagging-tokenizer.js';

const options = {
  features: option.list(option.component<TokenFeature, object>(TokenFeature), {
    default: (): TokenFeature[] => [new StandardTokenFeatures()],
    minLength: 1,
    help: 'What describes each token.',
  }),
  tokenizer: option.component(Tokenizer, {
    default: (): Tokenizer => new TaggingTokenizer(),
    help: 'Cuts raw text into tokens. It should cut as the training data is cut.',
  }),
  words: option.string({
    optional: true,
    help: 'The column that holds the words, if it is not the usual one.',
  }),
  header: option.list(option.string(), {
    optional: true,
    help: 'Names for the columns of a CoNLL file that gives none.',
  }),
  target: option.string({
    optional: true,
    help: 'The column that holds the tags, if it is not the usual one.',
  }),
};

/**
 * Gives each token of a sequence its features. It takes raw text, an array of tokens, or a record such as
 * `{ tokens, pos, tags }` or `{ text, spans }`.
 *
 * @example
 * const cities = new WordListFeature({ name: 'city', entries: ['Lima', 'New York'] });
 * const featurizer = new TokenFeaturizer({ features: [new StandardTokenFeatures(), cities] });
 */
export class TokenFeaturizer extends SequenceFeaturizer<SequenceInput, typeof options> {
  static readonly definition = builtIn({
    type: 'token-featurizer',
    help: 'Features for each token of a text or sequence.',
    options,
  });

  /** The columns that the features read besides the words. Raw text can be tagged only if there are none. */
  readonly furtherColumns: readonly string[] = [
    ...new Set(this.options.features.flatMap(({ columns }) => columns)),
  ];
  /** Inputs that have been prepared, with the number of batches that still use each. */
  readonly #prepared = new Map<SequenceInput, { readonly sequence: ReadSequence; users: number }>();
  /** A text is asked for more than once in a row. An object could have changed in between, so only text is kept. */
  #lastText: ReadSequence | undefined;

  override get asynchronous(): boolean {
    return this.options.features.some((feature) => feature.asynchronous);
  }

  /** @internal */
  override get worthSharing(): boolean {
    return true;
  }

  featurize(input: SequenceInput, sink: FeatureSink): void {
    const { features } = this.options;
    for (const sentence of this.#read(input).sentences) {
      for (let position = 0; position < sentence.words.length; position++) {
        for (const feature of features) feature.featurize(sentence, position, sink);
        sink.endRow();
      }
    }
  }

  /** The features of each token by name, for a look at what a model will see. */
  tokenFeatures(input: SequenceInput): Feature[][] {
    const list = new FeatureList();
    this.featurize(input, list);
    return list.takeRows();
  }

  segment(input: SequenceInput): Segmentation {
    return this.#read(input);
  }

  override annotate({ input, output }: Sample<SequenceInput>): Annotations {
    const { target, words, header } = this.options;
    const record = recordOf(input, header);
    const given = target === undefined ? (output ?? findAnswers(record)) : columnIn(record, target);
    if (given === undefined && target !== undefined) throw missingColumn(record, target, 'for its tags');
    if (!Array.isArray(given)) return {};
    const areSpans =
      given.length === 0 ? given !== record.tags && given !== output : given[0] instanceof Object;
    if (areSpans) return tagSpans(given, this.#read(input));
    const leaked = [...this.furtherColumns, words].find((name) => name && columnIn(record, name) === given);
    if (leaked) {
      throw new StemmaError(
        'BAD_DATA',
        `The model reads the column ${quote(leaked)} as input, and here that column holds the tags. ` +
          'Give the data all the columns that the training data has.',
      );
    }
    return { output: given as string[] };
  }

  override async prepare(inputs: readonly SequenceInput[], run: Run): Promise<() => void> {
    const features = this.options.features.filter((feature) => feature.prepare);
    const held = features.length === 0 ? [] : [...new Set(inputs)].filter((input) => this.#hold(input));
    const release = (): void => {
      for (const input of held) {
        const entry = this.#prepared.get(input);
        if (entry && --entry.users === 0) this.#prepared.delete(input);
      }
    };
    try {
      const sentences = held
        .flatMap((input) => this.#read(input).sentences)
        .filter(({ words }) => words.length > 0);
      for (const feature of features) await feature.prepare?.(sentences, run);
    } catch (error) {
      release();
      throw error;
    }
    return release;
  }

  /** Keeps an input's sentences. A bad input is passed over: `featurize` reports it, where its place is known. */
  #hold(input: SequenceInput): boolean {
    try {
      const users = (this.#prepared.get(input)?.users ?? 0) + 1;
      this.#prepared.set(input, { sequence: this.#read(input), users });
      return true;
    } catch (error) {
      if (error instanceof StemmaError) return false;
      throw error;
    }
  }

  #read(input: SequenceInput): ReadSequence {
    const prepared = this.#prepared.get(input);
    if (prepared) return prepared.sequence;
    if (typeof input === 'string' && this.#lastText?.source?.text === input) return this.#lastText;
    const { tokenizer, words, header } = this.options;
    const sequence = readSequence(recordOf(input, header), {
      tokenizer,
      words,
      columns: this.furtherColumns,
    });
    this.#lastText = typeof input === 'string' ? sequence : undefined;
    return sequence;
  }
}

/** A record's tags, or else its spans. */
function findAnswers(record: Readonly<Record<string, unknown>>): unknown[] | undefined {
  const tags = listIn(record, 'tags');
  return tags?.length ? tags : (listIn(record, 'spans') ?? tags);
}
