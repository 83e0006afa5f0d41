import type { ComponentConfig } from './components/component.js';
import type { JsonObject } from './json.js';
import type { Task } from './tasks.js';

/** A step that took some of a source's examples, once a number of transformations had been fitted. */
export type Selection = SelectionStep & { readonly afterTransformations: number };

/** How some examples were chosen. */
export type SelectionStep =
  | {
      readonly step: 'split';
      readonly part: 'train' | 'test';
      readonly testShare: number;
      readonly seed: number;
      readonly stratified: boolean;
    }
  /** Positions that the program chose. Only their SHA-256 is kept. */
  | { readonly step: 'subset'; readonly sha256: string };

/** Where a dataset came from. */
export interface DataProvenance {
  readonly source: ComponentConfig;
  /** The SHA-256 of the data as it was read. For a single file, that of its bytes. */
  readonly sha256: string;
  readonly examples: number;
  /** Bad rows that were left out on request. */
  readonly skipped: number;
  readonly selections: readonly Selection[];
}

/** How a model was made: enough to make it again. */
export interface ModelProvenance {
  readonly task: Task;
  readonly data: DataProvenance;
  /** Data that decided when training stopped. */
  readonly validation?: DataProvenance;
  readonly featurizer: ComponentConfig;
  readonly transformations: readonly ComponentConfig[];
  readonly trainer: ComponentConfig;
  /** Set if the examples were learned a window at a time, as in streaming and continued training. */
  readonly streamed?: true;
  /** Set if the model is its parent, made smaller in this way. */
  readonly compression?: { readonly prune: number; readonly bits: 8 | 32 };
  /** The models that this one was continued or compressed from: its parent, that one's parent, and so on. */
  readonly ancestors?: readonly Ancestor[];
  /** The provenance that another library recorded, for a model that was imported from it. */
  readonly imported?: JsonObject;
  readonly versions: { readonly stemma: string; readonly runtime: string };
  /** In ISO 8601. */
  readonly trainedAt: string;
}

/** A model that another was made from. */
export interface Ancestor extends Omit<ModelProvenance, 'ancestors'> {
  readonly fingerprint: string;
}

/** The ancestors of a model that is made from this one. The list is flat, so that a line can be of any length. */
export function lineOf(parent: { fingerprint: string; provenance: ModelProvenance }): Ancestor[] {
  const { ancestors = [], ...own } = parent.provenance;
  return [{ fingerprint: parent.fingerprint, ...own }, ...ancestors];
}

/** How an evaluation was made. */
export interface EvaluationProvenance {
  readonly model: { readonly fingerprint: string; readonly provenance: ModelProvenance };
  readonly data: DataProvenance;
  /** The column that held the answers, if it was not the one that did in training. */
  readonly target?: string;
  /** In ISO 8601. */
  readonly evaluatedAt: string;
}
