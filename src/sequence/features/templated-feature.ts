import type { OptionSet } from '../../core/components/option.js';
import type { FeatureSink } from '../../core/features/feature-sink.js';
import { type Sentence, WORD } from '../sentence.js';
import { parseTemplate } from './template.js';
import { TemplateWriter } from './template-writer.js';
import { TokenFeature } from './token-feature.js';

/**
 * A token feature that is a list of templates. Each gives one feature, named as in `pos[-1]|pos[0]=DT|NN`.
 * Beyond the ends of the sentence a value is empty.
 */
export abstract class TemplatedFeature<Set extends OptionSet> extends TokenFeature<Set> {
  readonly #templates = [...new Set(this.templates())].map((text) => parseTemplate(text, this.type));
  readonly #writers = new WeakMap<FeatureSink, TemplateWriter>();

  /** The templates, as they would be written for a `TemplateFeature`. */
  abstract templates(): readonly string[];

  override get columns(): readonly string[] {
    const columns = this.#templates.flatMap(({ parts }) => parts.map(({ column }) => column));
    return [...new Set(columns)].filter((column) => column !== WORD);
  }

  featurize(sentence: Sentence, position: number, sink: FeatureSink): void {
    let writer = this.#writers.get(sink);
    if (!writer || (position === 0 && writer.full)) {
      writer = new TemplateWriter(this.#templates, sink);
      this.#writers.set(sink, writer);
    }
    writer.write(sentence, position);
  }
}
