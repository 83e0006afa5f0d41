import { builtIn } from '../core/components/component.js';
import { type GivenOptions, option } from '../core/components/option.js';
import { wrongOption } from '../core/components/validation.js';
import type { FeatureSink } from '../core/features/feature-sink.js';
import { NameBuffer } from '../core/features/name-buffer.js';
import { pipelineOptions, TextPipeline } from './text-pipeline.js';

const options = {
  shortest: option.integer({ default: 2, min: 1, max: 16, help: 'The fewest characters in a feature.' }),
  longest: option.integer({ default: 4, min: 1, max: 16, help: 'The most characters in a feature.' }),
  ...pipelineOptions,
};

/**
 * Character n-grams as features, named `3-C=ing`. They suit misspelt text and names. Each run of white
 * space counts as one space, and so does each end of the text.
 */
export class CharacterPipeline extends TextPipeline<typeof options> {
  static readonly definition = builtIn({
    type: 'character-pipeline',
    help: 'Runs of characters of a text.',
    options,
  });

  readonly #utf8 = new NameBuffer();

  constructor(given?: GivenOptions<typeof options>) {
    super(given);
    const { shortest, longest } = this.options;
    if (shortest > longest)
      throw wrongOption(`${this.type}.shortest`, `${shortest} is more than longest, ${longest}.`);
  }

  featurize(input: string, sink: FeatureSink): void {
    const text = this.preprocess(input).trim().replace(/\s+/g, ' ');
    if (text === '') return;
    this.#utf8.length = 0;
    const { bytes, length } = this.#utf8.append(` ${text} `);
    const starts: number[] = [];
    for (let byte = 0; byte < length; byte++) if ((bytes[byte] & 0xc0) !== 0x80) starts.push(byte);
    starts.push(length);

    const prefix = sink.name.length;
    for (let n = this.options.shortest; n <= this.options.longest; n++) {
      const label = `${n}-C=`;
      for (let first = 0; first + n < starts.length; first++) {
        sink.name.append(label).appendBytes(bytes, starts[first], starts[first + n]);
        this.count(sink, prefix);
        sink.name.length = prefix;
      }
    }
  }
}
