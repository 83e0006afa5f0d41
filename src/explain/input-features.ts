import { textOf } from '../columnar/fields/text-field.js';
import { RowProcessor } from '../columnar/row-processor.js';
import type { Run } from '../compute/run.js';
import type { Row } from '../core/data/row.js';
import type { SparseRows } from '../core/data/sparse-rows.js';
import { FeatureList } from '../core/features/feature-sink.js';
import type { Featurizer } from '../core/features/featurizer.js';
import type { Model } from '../core/model/model.js';
import { type ExplainedText, type InputFeature, placedAt } from './explanation.js';
import { describeCell, readName } from './feature-names.js';
import { WordFinder } from './word-finder.js';

/** What a model makes of one input. */
export interface InspectedInput {
  /** Before any transformation. */
  readonly row: SparseRows;
  readonly texts: readonly ExplainedText[];
  /** A feature in the input's own terms. */
  describe(id: number): InputFeature;
}

/** A sink that notes which names fall into each hashed feature. */
class BucketContents extends FeatureList {
  readonly #names = new Map<string, Set<string>>();

  override emitHashed(buckets: number, prefix: number, once: boolean): void {
    const name = this.name.toString();
    super.emitHashed(buckets, prefix, once);
    const bucket = this.name.toString();
    this.#names.set(bucket, (this.#names.get(bucket) ?? new Set<string>()).add(name));
  }

  /** The names that fell into a feature, or its own if it is not hashed. */
  namesIn(feature: string): string[] {
    return [...(this.#names.get(feature) ?? [feature])];
  }
}

const MOST_NAMES_IN_BUCKET = 8;

/** Featurizes an input, and keeps what is needed to name its features. */
export async function inspectInput<Input>(
  { space }: Model<Input>,
  input: Input,
  run: Run,
): Promise<InspectedInput> {
  const { featurizer, features } = space;
  const buckets = new BucketContents();
  const row = await space.prepared([input], run.quiet(), () => {
    featurizer.featurize(input, buckets);
    return space.rawRows(input);
  });
  const finders = findersOf(featurizer, input);
  const describe = (id: number): InputFeature => {
    const names = buckets.namesIn(features.name(id)).map((name) => readName(featurizer, name));
    const { column, numeric } = names[0];
    if (numeric && column !== undefined && featurizer instanceof RowProcessor) {
      return { name: describeCell(column, featurizer.cellOf(input as Row, column)), column };
    }
    const finder = finders.find((each) => each.source.column === column);
    const places = names.flatMap(({ words }) => (words && finder?.find(words)) ?? []);
    const shown = names.slice(0, MOST_NAMES_IN_BUCKET).map(({ name }) => name);
    return {
      name: [...shown, ...(names.length > shown.length ? ['…'] : [])].join(' | '),
      ...placedAt(places.sort((a, b) => a.start - b.start)),
      ...(column !== undefined && { column }),
    };
  };
  return { row, texts: finders.map(({ source }) => source), describe };
}

function findersOf(featurizer: Featurizer, input: unknown): WordFinder[] {
  if (!(featurizer instanceof RowProcessor)) {
    return typeof input === 'string' ? [new WordFinder({ text: input }, featurizer)] : [];
  }
  return featurizer.columns.flatMap((column) => {
    const pipeline = featurizer.pipelineOf(column);
    return pipeline
      ? [new WordFinder({ text: textOf(featurizer.cellOf(input as Row, column)), column }, pipeline)]
      : [];
  });
}
