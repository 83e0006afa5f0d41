import { option } from '../core/components/option.js';
import type { FeatureSink } from '../core/features/feature-sink.js';
import { Featurizer } from '../core/features/featurizer.js';
import { normalForm } from '../core/normal-form.js';
import { quote, StemmaError } from '../errors/stemma-error.js';
import { Preprocessor } from './preprocessors/preprocessor.js';

/** The options that word and character pipelines share. */
export const pipelineOptions = {
  preprocessors: option.list(option.component(Preprocessor), {
    default: [],
    help: 'Applied to the text, in order.',
  }),
  termCounting: option.boolean({
    default: true,
    help: 'Counts repeats. Otherwise a feature that occurs is 1.',
  }),
  hashDimension: option.integer({
    optional: true,
    min: 1,
    max: 2 ** 30,
    help: 'Hashes features into this many buckets, which bounds the size of the model.',
  }),
};

/** Text without any of these is already in normal form C. */
const MAY_COMBINE = /[\u0300-\uffff]/;

/** A featurizer that counts pieces of preprocessed text. */
export abstract class TextPipeline<Set extends typeof pipelineOptions> extends Featurizer<string, Set> {
  override get inputKind(): 'text' {
    return 'text';
  }

  /** @internal */
  override get worthSharing(): boolean {
    return true;
  }

  /** The text after the preprocessors, in normal form C so that what looks the same has the same features. */
  preprocess(input: string): string {
    let text = requireText(input);
    for (const preprocessor of this.options.preprocessors) text = preprocessor.process(text);
    return MAY_COMBINE.test(text) ? normalForm(text) : text;
  }

  /** Counts the feature that `sink.name` spells after its first `prefix` bytes. It may overwrite that part. */
  protected count(sink: FeatureSink, prefix: number): void {
    const { hashDimension, termCounting } = this.options;
    if (hashDimension !== undefined) sink.emitHashed(hashDimension, prefix, !termCounting);
    else if (termCounting) sink.emit(1);
    else sink.emitOnce();
  }
}

/** Returns an input that is a string, and refuses any other. */
export function requireText(input: unknown): string {
  if (typeof input === 'string') return input;
  throw new StemmaError('BAD_DATA', `The model takes text, and was given ${quote(input)}.`);
}
