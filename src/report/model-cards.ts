import type { Model } from '../core/model/model.js';
import type { DataProvenance, EvaluationProvenance } from '../core/provenance.js';
import { formatCount } from '../core/text-table.js';
import { readName } from '../explain/feature-names.js';
import { percent, signed } from '../explain/figures.js';
import { hasWeights, type TopFeatures, topFeatures } from '../explain/top-features.js';
import { featureCaption } from '../explain/wording.js';
import { CentroidPredictor } from '../learn/cluster/centroid-predictor.js';
import { centroidsOf } from '../learn/cluster/named-centroids.js';
import { featureImportances } from '../learn/trees/feature-importances.js';
import { TreePredictor } from '../learn/trees/tree-predictor.js';
import { formatProvenance } from '../workflow/provenance.js';
import { card, meter, named, omitted } from './blocks.js';
import { type Content, clip, html, type Markup } from './markup.js';

const FEATURES_IN_LIST = 8;
const MOST_IMPORTANCES = 24;
const MOST_LISTS = 40;
const LONGEST_NAME = 80;

/** A longer name would wrap in a narrow list. */
const NARROW_NAME = 28;

/** The features that matter most to each output, for the kinds of model that can say. */
export function featuresCard(model: Model): Content {
  if (hasWeights(model)) {
    return listsCard('The weights that count most for each output.', topFeatures(model, FEATURES_IN_LIST));
  }
  if (model.predictor instanceof TreePredictor && model.task !== 'anomaly') return importancesCard(model);
  if (!(model.predictor instanceof CentroidPredictor)) return undefined;
  const lists = centroidsOf(model, { top: FEATURES_IN_LIST }).map(({ cluster, features }) => ({
    label: `cluster ${cluster}`,
    features: features.map(({ name, value }) => ({
      ...readName(model.space.featurizer, name),
      weight: value,
    })),
  }));
  return listsCard("Where each centroid most exceeds the others, after the model's transformations.", lists);
}

function importancesCard(model: Model): Content {
  const all = featureImportances(model);
  const items = all.slice(0, MOST_IMPORTANCES).map(({ name, importance }) => {
    const caption = featureCaption(readName(model.space.featurizer, name));
    return listItem(caption, meter(importance / all[0].importance, percent(importance)));
  });
  return (
    all.length > 0 &&
    card('Top features', "Each feature's share of what the trees gained in training.", [
      html`<ol class="ranking">${items}</ol>`,
      omitted(all.length - items.length, 'features'),
    ])
  );
}

function listItem(caption: string, bar: Markup): Markup {
  return html`<li>${named(clip(caption, LONGEST_NAME))}${bar}</li>`;
}

function listsCard(note: string, all: readonly TopFeatures[]): Markup {
  const lists = all.slice(0, MOST_LISTS);
  const largest = Math.max(
    ...lists.flatMap(({ features }) => features.map(({ weight }) => Math.abs(weight))),
  );
  const list = ({ label, features }: TopFeatures): Markup => {
    const items = features.map((feature) => {
      const bar = meter(
        Math.abs(feature.weight) / largest,
        signed(feature.weight),
        feature.weight < 0 ? 'against' : 'for',
      );
      return listItem(featureCaption(feature), bar);
    });
    return html`<div><h3>${named(label)}</h3><ol>${items}</ol></div>\n`;
  };
  const wide = lists.some(({ features }) =>
    features.some((each) => featureCaption(each).length > NARROW_NAME),
  );
  return card('Top features', note, [
    html`<div class="lists ${wide && 'wide'}">${lists.map(list)}</div>`,
    omitted(all.length - lists.length, 'outputs'),
  ]);
}

/** How the model and the evaluation were made. */
export function provenanceCard(provenance: EvaluationProvenance): Markup {
  const { fingerprint, provenance: made } = provenance.model;
  const facts = {
    Fingerprint: fingerprint,
    Recipe: [made.featurizer, ...made.transformations, made.trainer].map(({ type }) => type).join(' → '),
    'Training data': describeData(made.data),
    'Test data': describeData(provenance.data),
    Trained: [made.trainedAt, `Stemma ${made.versions.stemma}`, made.versions.runtime]
      .filter(Boolean)
      .join(', '),
    Evaluated: provenance.evaluatedAt,
  };
  return card('Provenance', undefined, [
    html`<dl class="facts">${Object.entries(facts).map(([name, fact]) => html`<dt>${name}</dt><dd>${fact}</dd>`)}</dl>`,
    html`<details><summary>The whole record</summary><pre>${formatProvenance(provenance)}</pre></details>`,
  ]);
}

function describeData({ examples, skipped, sha256 }: DataProvenance): string {
  if (sha256 === '') return 'Not recorded';
  return `${formatCount(examples)} examples${skipped > 0 ? ` (${formatCount(skipped)} skipped)` : ''}, SHA-256 ${sha256}`;
}
