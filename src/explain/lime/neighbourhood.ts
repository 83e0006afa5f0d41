import type { SparseRows } from '../../core/data/sparse-rows.js';
import type { ExplainedText, InputFeature } from '../explanation.js';

/** A feature that an explanation can name. A sample lacks it if it lacks any of its parts. */
export interface Candidate {
  readonly feature: InputFeature;
  readonly parts: readonly number[];
}

/** Makes the untransformed rows of samples without making the samples themselves. */
export interface RowShortcut {
  write(lacks: Uint8Array): void;
  /** Removes and returns the rows that have been written. They last until the next `write`. */
  take(): SparseRows;
}

/** An input cut into parts, each of which can be taken away by itself. */
export interface Parts {
  readonly partCount: number;
  readonly candidates: readonly Candidate[];
  readonly texts: readonly ExplainedText[];
  /** Whether taking every part away leaves something that the model may be asked about. */
  readonly canLoseAll: boolean;
  /** How many different things can stand in for a part that is taken away. It is 1 or a power of two. */
  readonly standIns: number;
}

/** Makes samples that any classifier can be asked about. */
export interface InputMaker<Input> {
  /** The input without the parts for which `lacks` holds 1, and with the given stand-in in their place. */
  without(lacks: Uint8Array, standIn: number): Input;
  readonly shortcut?: RowShortcut;
}

/** An input cut into parts, with a way to make its samples: as inputs, as rows, or both. */
export type Neighbourhood<Input> = Parts &
  (InputMaker<Input> | { readonly shortcut: RowShortcut; readonly without?: undefined });
