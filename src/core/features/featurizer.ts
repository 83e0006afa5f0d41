import type { Run } from '../../compute/run.js';
import { Component } from '../components/component.js';
import type { OptionSet } from '../components/option.js';
import type { Annotations, InputKind, Sample } from '../data/source.js';
import type { JsonObject } from '../json.js';
import type { Task } from '../tasks.js';
import { type Feature, FeatureList, type FeatureSink } from './feature-sink.js';

/**
 * Turns one raw input into named features. It learns nothing from data, so the same input always gives
 * the same features.
 *
 * @example
 * class Lengths extends Featurizer<string> {
 *   static definition = { type: 'lengths', help: 'The length of a text.' };
 *   featurize(text: string, sink: FeatureSink): void {
 *     sink.add('length', text.length);
 *   }
 * }
 */
export abstract class Featurizer<Input = unknown, Set extends OptionSet = OptionSet> extends Component<Set> {
  static readonly kind = 'featurizer';

  /** Writes the features of `input`. Throws a `StemmaError` with the code `BAD_DATA` if it is unusable. */
  abstract featurize(input: Input, sink: FeatureSink): void;

  /** The features of one input by name, for a look at what a model will see. */
  features(input: Input): Feature[] {
    const list = new FeatureList();
    this.featurize(input, list);
    return list.take();
  }

  /** The task that this featurizer implies, if any. */
  get task(): Task | undefined {
    return undefined;
  }

  /** What it takes, which helps to tell how a data file should be read. */
  get inputKind(): InputKind | undefined {
    return undefined;
  }

  /** For a featurizer of tables: the columns that it reads by name, the target among them. */
  get columns(): readonly string[] | undefined {
    return undefined;
  }

  /** Whether {@link prepare} must be awaited before `featurize`, which makes prediction asynchronous. */
  get asynchronous(): boolean {
    return false;
  }

  /** @internal Whether featurizing an input costs more than copying it to a worker thread. */
  get worthSharing(): boolean {
    return false;
  }

  /** Does the asynchronous part for a batch of inputs. Returns a function that frees what it kept for them. */
  prepare?(inputs: readonly Input[], run: Run): Promise<() => void>;

  /** Finds the output, weight and metadata inside the input itself, as in a table's row. */
  annotate?(sample: Sample<Input>): Annotations;

  /** @internal Called for an input that failed. Throws if its whole table lacks a column, which skipping rows cannot mend. */
  requireColumns?(input: Input, withTarget: boolean): void;

  /** Name prefixes, such as `colour@`, under each of which an example has at most one feature, of value 1. */
  categoryPrefixes?(): readonly string[];

  /**
   * Given an even sample of the training inputs, returns the featurizer for the model to keep: one that gives
   * those inputs the same features, and has noted what later ones must be like.
   */
  settle?(inputs: readonly Input[]): Featurizer<Input>;

  /** Summarises an even sample of the training inputs. The model stores the summary for explanations. */
  profile?(inputs: readonly Input[]): JsonObject;
}

/** Prepares the parts of a featurizer in turn. If one fails, what the earlier ones kept is freed. */
export async function prepareAll<Input>(
  parts: Iterable<Featurizer<Input>>,
  inputsOf: (part: Featurizer<Input>) => readonly Input[],
  run: Run,
): Promise<() => void> {
  const releases: (() => void)[] = [];
  const releaseAll = (): void => {
    for (const release of releases) release();
  };
  try {
    for (const part of parts) if (part.prepare) releases.push(await part.prepare(inputsOf(part), run));
  } catch (error) {
    releaseAll();
    throw error;
  }
  return releaseAll;
}
