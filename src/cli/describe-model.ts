import type { Model } from '../core/model/model.js';
import { isSupervised } from '../core/tasks.js';
import { formatCount, formatTable, printable } from '../core/text-table.js';
import { quoteList } from '../errors/stemma-error.js';
import { readName } from '../explain/feature-names.js';
import { hasWeights, topFeatures } from '../explain/top-features.js';
import { CentroidPredictor } from '../learn/cluster/centroid-predictor.js';
import { centroidsOf } from '../learn/cluster/named-centroids.js';
import { describeTrees } from '../learn/trees/format-tree.js';
import { formatProvenance } from '../workflow/provenance.js';
import { summaryLine } from './summary.js';

const MOST_OUTPUTS = 50;
const TOP_FEATURES = 8;

/** What `stemma inspect` prints of a model: what it is, how it was made and what it learned. */
export function describeModel(model: Model): string {
  const { task, outputNames, predictor } = model;
  const outputs = isSupervised(task)
    ? [`${task === 'regress' ? 'Targets' : 'Labels'}: ${quoteList(outputNames, MOST_OUTPUTS)}`]
    : [];
  return [
    [printable(summaryLine(model)), ...outputs, `Fingerprint: ${model.fingerprint}`].join('\n'),
    `Provenance\n${formatProvenance(model.provenance)}`,
    Object.hasOwn(Object.getPrototypeOf(predictor), 'toString') && String(predictor),
    describeTrees(model),
    describeWeights(model),
    describeCentroids(model),
  ]
    .filter(Boolean)
    .join('\n\n');
}

function describeCentroids(model: Model): string | undefined {
  if (!(model.predictor instanceof CentroidPredictor)) return undefined;
  const rows = centroidsOf(model, { top: TOP_FEATURES })
    .slice(0, MOST_OUTPUTS)
    .map(({ cluster, size, features }) => [
      cluster,
      formatCount(Math.round(size)),
      listValues(features.map(({ name, value }) => [readName(model.space.featurizer, name).name, value])),
    ]);
  return formatTable([['Cluster', 'Size', 'Highest above the average, after transformations'], ...rows], 3);
}

function describeWeights(model: Model): string | undefined {
  if (!hasWeights(model)) return undefined;
  const rows = topFeatures(model, TOP_FEATURES)
    .slice(0, MOST_OUTPUTS)
    .map(({ label, features }) => [label, listValues(features.map(({ name, weight }) => [name, weight]))]);
  return formatTable([['Output', 'Strongest weights, after transformations'], ...rows], 2);
}

function listValues(entries: readonly (readonly [string, number])[]): string {
  return entries.map(([name, value]) => `${name} (${Number(value.toPrecision(2))})`).join(', ');
}
