import type { OptionArguments, OptionSet } from '../../core/components/option.js';
import type { FeatureSink } from '../../core/features/feature-sink.js';
import { type Sentence, WORD } from '../sentence.js';
import { parseTemplate, type Template } from './template.js';
import { TokenFeature } from './token-feature.js';

const BAR = 0x7c;

/**
 * A token feature that is a list of templates. Each gives one feature, named as in `pos[-1]|pos[0]=DT|NN`.
 * Beyond the ends of the sentence a value is empty.
 */
export abstract class TemplatedFeature<Set extends OptionSet> extends TokenFeature<Set> {
  readonly #templates: readonly Template[];

  constructor(...options: OptionArguments<Set>) {
    super(...options);
    this.#templates = [...new Set(this.templates())].map((text) => parseTemplate(text, this.type));
  }

  /** The templates, as they would be written for a `TemplateFeature`. */
  abstract templates(): readonly string[];

  override get columns(): readonly string[] {
    const columns = this.#templates.flatMap(({ parts }) => parts.map(({ column }) => column));
    return [...new Set(columns)].filter((column) => column !== WORD);
  }

  featurize(sentence: Sentence, position: number, sink: FeatureSink): void {
    const values = sentence.cached(this, this.#readValues);
    const { name } = sink;
    const { length } = sentence.words;
    const prefix = name.length;
    let next = 0;
    for (const { label, parts } of this.#templates) {
      name.append(label);
      for (let part = 0; part < parts.length; part++, next++) {
        const token = position + parts[part].offset;
        if (part > 0) name.appendByte(BAR);
        if (token >= 0 && token < length) name.append(values[next][token]);
      }
      sink.emitOnce();
      name.length = prefix;
    }
  }

  /** The values of every part of every template, in order. */
  readonly #readValues = (sentence: Sentence): (readonly string[])[] => {
    const values: (readonly string[])[] = [];
    for (const { parts } of this.#templates) for (const part of parts) values.push(part.values(sentence));
    return values;
  };
}
