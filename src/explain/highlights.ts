import type { ExplainedText, WeightedFeature } from './explanation.js';

/** A stretch of a text, with the summed weight of the features that cover it. */
export interface Highlight {
  readonly text: string;
  /** 0 where no feature covers it. */
  readonly weight: number;
}

/**
 * Cuts one of an explanation's texts into stretches to colour. They join up to the whole text, even where
 * features overlap.
 *
 * @example
 * for (const { text, weight } of highlights(explanation.texts[0], explanation.features)) paint(text, weight);
 */
export function highlights(
  { text, column }: ExplainedText,
  features: readonly WeightedFeature[],
): Highlight[] {
  const weights = new Float64Array(text.length);
  for (const feature of features) {
    if (feature.column !== column) continue;
    for (const { start = 0, end = 0 } of feature.occurrences ?? [feature]) {
      for (let position = start; position < end; position++) weights[position] += feature.weight;
    }
  }
  const stretches: Highlight[] = [];
  for (let start = 0, end = 1; end <= text.length; end++) {
    if (weights[end] === weights[start]) continue;
    stretches.push({ text: text.slice(start, end), weight: weights[start] });
    start = end;
  }
  return stretches;
}
