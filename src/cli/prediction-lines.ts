import type { Sample } from '../core/data/source.js';
import type { Prediction } from '../core/tasks.js';
import { printable } from '../core/text-table.js';
import { jsonLine } from './terminal.js';

/** Spells one prediction as text that ends in a line break. */
export type PredictionFormat = (prediction: Prediction, sample?: Sample) => string;

/** A line of JSON for each prediction. */
export const asJson: PredictionFormat = (prediction) => jsonLine(prediction);

/** A line of tab-separated words for each prediction, for people and for tools such as `cut`. */
export const asText: PredictionFormat = (prediction) => {
  const words = [...wordsOf(prediction), ...(prediction.noKnownFeatures ? ['(no known features)'] : [])];
  return `${words.map((word) => printable(word)).join('\t')}\n`;
};

const rounded = (value: number): string => String(Number(value.toPrecision(7)));

function wordsOf(prediction: Prediction): string[] {
  if ('label' in prediction) return [prediction.label, prediction.probability.toFixed(4)];
  if ('labels' in prediction) return [prediction.labels.join(',')];
  if ('cluster' in prediction) return [String(prediction.cluster), rounded(prediction.distance)];
  if ('anomaly' in prediction)
    return [prediction.anomaly ? 'anomalous' : 'expected', rounded(prediction.score)];
  if ('tags' in prediction)
    return [prediction.tokens.map((token, position) => `${token}/${prediction.tags[position]}`).join(' ')];
  return prediction.values
    ? Object.entries(prediction.values).map(([name, value]) => `${name}=${rounded(value)}`)
    : [rounded(prediction.value)];
}
