import type { Run } from '../../compute/run.js';
import { StemmaError } from '../../errors/stemma-error.js';
import type { ComponentConfig } from '../components/component.js';
import type { SparseRows } from '../data/sparse-rows.js';
import type { JsonObject } from '../json.js';
import type { FeatureMap } from './feature-map.js';
import type { Featurizer } from './featurizer.js';
import { RowWriter } from './row-writer.js';
import type { Transformer } from './transformation.js';

/** What a {@link FeatureSpace} is made of. */
export interface FeatureSpaceParts<Input> {
  readonly featurizer: Featurizer<Input>;
  readonly features: FeatureMap;
  /** The transformations that were fitted, for the record. */
  readonly transformations?: readonly ComponentConfig[];
  readonly transformers?: readonly Transformer[];
  /** What `featurizer.profile` said of the training inputs. */
  readonly profile?: JsonObject | undefined;
}

/** The whole way from a raw input to the row that a predictor sees. A dataset hands it on to its models. */
export class FeatureSpace<Input = unknown> {
  readonly featurizer: Featurizer<Input>;
  readonly features: FeatureMap;
  readonly transformations: readonly ComponentConfig[];
  readonly transformers: readonly Transformer[];
  readonly profile: JsonObject | undefined;
  #writer: RowWriter | undefined;

  /** @internal */
  constructor(parts: FeatureSpaceParts<Input>) {
    this.featurizer = parts.featurizer;
    this.features = parts.features;
    this.transformations = parts.transformations ?? [];
    this.transformers = parts.transformers ?? [];
    this.profile = parts.profile;
  }

  /** The rows of one input before any transformation: one row, or one per token. Unknown features are dropped. */
  rawRows(input: Input): SparseRows {
    this.#writer ??= new RowWriter(this.features.table, 'drop');
    this.#writer.truncate(0);
    writeRows(this.featurizer, input, this.#writer);
    return this.#writer.take();
  }

  /** The transformed rows of one input. */
  rows(input: Input): SparseRows {
    return this.transform(this.rawRows(input));
  }

  /** Applies the fitted transformations. The values of `rows` may be overwritten. */
  transform(rows: SparseRows): SparseRows {
    return this.transformers.reduce((current, transformer) => transformer.apply(current), rows);
  }

  /** @internal Runs `use` while the featurizer is ready for `inputs`, which matters if it is asynchronous. */
  async prepared<Result>(
    inputs: readonly Input[],
    run: Run,
    use: () => Result | Promise<Result>,
  ): Promise<Result> {
    const release = await this.featurizer.prepare?.(inputs, run);
    try {
      return await use();
    } finally {
      release?.();
    }
  }
}

/** Writes and ends the rows of one input. */
export function writeRows<Input>(featurizer: Featurizer<Input>, input: Input, writer: RowWriter): void {
  const before = writer.rowCount;
  featurizer.featurize(input, writer);
  if (featurizer.task === 'tag') return;
  if (writer.rowCount !== before) {
    throw new StemmaError(
      'BAD_OPTION',
      `The featurizer "${featurizer.type}" ends rows, but its task is not "tag".`,
    );
  }
  writer.endRow();
}
