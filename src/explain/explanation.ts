import type { RowTask } from '../core/tasks.js';

/** A stretch of text, as UTF-16 offsets. `end` is exclusive. */
export interface TextRange {
  readonly start: number;
  readonly end: number;
}

/** A word, cell or feature of an input. */
export interface InputFeature extends Partial<TextRange> {
  /** A word as the input spells it, or a description such as `plan = pro`. */
  readonly name: string;
  /** The column that holds it, in a row. Offsets then index that cell. */
  readonly column?: string;
  /** Every place where it stands, if there are several. `start` and `end` are those of the first. */
  readonly occurrences?: readonly TextRange[];
}

/** A part of the input, and how far it moves an output. */
export interface WeightedFeature extends InputFeature {
  /** Positive if it speaks for the output, negative if against. */
  readonly weight: number;
}

/** Why one label or target has the score that it has. */
export interface OutputExplanation {
  /** The label, or the name of the regression target. */
  readonly label: string;
  /** The model's answer for a label. */
  readonly probability?: number;
  /** The model's answer where that is no probability: a target, an anomaly score, or minus a distance. */
  readonly value?: number;
  /** The share of the model's behaviour near this input that the weights account for (R²). 1 is all of it. */
  readonly fit: number;
  /** What is left without any of the features. With their weights it adds up to the explained score. */
  readonly intercept: number;
  /** Strongest first, whatever their sign. */
  readonly features: readonly WeightedFeature[];
}

/** A text of the input, which offsets index. */
export interface ExplainedText {
  readonly text: string;
  readonly column?: string;
}

/** Why a model answered as it did. It is plain data, and its own fields are those of the first output. */
export interface Explanation extends OutputExplanation {
  readonly method: 'lime' | 'exact';
  readonly task: RowTask;
  /** The explanations of the labels, likeliest first, or of the targets in their order. */
  readonly outputs: readonly OutputExplanation[];
  readonly texts: readonly ExplainedText[];
}

/** The fields of an {@link InputFeature} that stands at the given places, of which there may be none. */
export function placedAt(ranges: readonly TextRange[]): Omit<InputFeature, 'name'> {
  const occurrences = ranges.map(({ start, end }) => ({ start, end }));
  return occurrences.length > 1 ? { ...occurrences[0], occurrences } : { ...occurrences[0] };
}

/** The `count` items of the largest absolute weight, in that order. Weights of 0 are left out. */
export function strongest<Item extends { readonly weight: number }>(
  items: readonly Item[],
  count: number,
): Item[] {
  const ranked = items.filter(({ weight }) => weight !== 0);
  return ranked.sort((a, b) => Math.abs(b.weight) - Math.abs(a.weight)).slice(0, count);
}

/** A feature with its weight, which follows the name when it is printed. */
export function weighted({ name, ...place }: InputFeature, weight: number): WeightedFeature {
  return { name, weight, ...place };
}
