import { Component } from '../components/component.js';
import type { OptionSet } from '../components/option.js';
import type { SparseRows } from '../data/sparse-rows.js';
import type { SavedState } from '../model/saved-state.js';
import type { FeatureMap } from './feature-map.js';

/** A recipe step that learns from the training rows how to change feature values, or which features to keep. */
export abstract class Transformation<Set extends OptionSet = OptionSet> extends Component<Set> {
  static readonly kind = 'transformation';

  /** Learns a change of values from rows that the earlier transformations have been applied to. */
  fit?(rows: SparseRows, features: FeatureMap): Transformer;

  /** Returns a test of which feature ids to keep. Selection comes before any change of values. */
  select?(rows: SparseRows, features: FeatureMap): (id: number) => boolean;
}

/** A fitted transformation. Its class also has the static members of a `Restorer`. */
export interface Transformer {
  /**
   * Transforms rows. It may overwrite `rows.values` and return `rows`, or return new rows with other
   * entries. It must not change `rows.offsets` or `rows.indices`, nor the number of rows.
   */
  apply(rows: SparseRows): SparseRows;
  save(): SavedState;
  /**
   * The same transformer for other features, as compression and continued training need. Feature `id` is the
   * one that was `oldIds[id]`, and those keep their order. Where that is -1 the feature is new, and `refitted`,
   * which has the new ids, may say what to do with it.
   */
  renumber?(oldIds: Int32Array, refitted?: this): Transformer;
}
