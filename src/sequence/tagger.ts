import type { SparseRows } from '../core/data/sparse-rows.js';
import { Predictor } from '../core/model/predictor.js';
import type { TagScheme } from './tag-scheme.js';

/** A predictor of tags, as evaluation sees it. */
export abstract class Tagger extends Predictor<'tag'> {
  readonly task = 'tag';
  /** How its tags mark spans. */
  abstract readonly scheme: TagScheme;

  /** The tags of one sentence, which takes the rows from `first` up to `end`, as positions in `outputNames`. */
  abstract tagRows(rows: SparseRows, first: number, end: number): Int32Array;
}
