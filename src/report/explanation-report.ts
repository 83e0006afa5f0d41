import { quote, StemmaError } from '../errors/stemma-error.js';
import type {
  ExplainedText,
  Explanation,
  OutputExplanation,
  WeightedFeature,
} from '../explain/explanation.js';
import { figure, percent, signed } from '../explain/figures.js';
import { highlights } from '../explain/highlights.js';
import { featureCaption, headline, unitOf } from '../explain/wording.js';
import { card, meter, named, table } from './blocks.js';
import { signedBars } from './charts.js';
import { type Content, html, type Markup } from './markup.js';
import { renderPage } from './page.js';

const MOST_OUTPUTS = 8;
const MOST_BARS = 100;

/** A label less likely than this is explained only if it is the first. */
const LEAST_PROBABILITY = 0.05;

/**
 * An explanation as one HTML document that needs no network: the highlighted text and a bar chart, for the
 * predicted label and its closest rivals.
 *
 * @example
 * await writeFile('why.html', await explanationReport(await explain(model, text)));
 */
export async function explanationReport(explanation: Explanation): Promise<string> {
  if (!Array.isArray(explanation?.outputs)) {
    throw new StemmaError('BAD_ARGUMENT', `A report needs what explain returns, not ${quote(explanation)}.`);
  }
  const outputs = explanation.outputs.slice(0, MOST_OUTPUTS);
  const method =
    explanation.method === 'exact'
      ? 'Exact contributions to the score of a linear model.'
      : `Estimated by LIME. The weights account for ${percent(Math.max(explanation.fit, 0))} of the model's behaviour near this input.`;
  return renderPage({
    title: headline(explanation),
    subtitle: method,
    body: [
      outputsWorthShowing(explanation, outputs).map((output) => outputCards(explanation, output)),
      outputs.length > 1 && answersCard(outputs),
    ],
  });
}

function outputsWorthShowing(
  { task }: Explanation,
  outputs: readonly OutputExplanation[],
): OutputExplanation[] {
  // Of two labels, the second is the first with its signs turned.
  if (task === 'cluster' || (task === 'classify' && outputs.length === 2)) return [outputs[0]];
  return outputs.filter(({ probability = 1 }, rank) => rank === 0 || probability >= LEAST_PROBABILITY);
}

function outputCards(explanation: Explanation, { label, features }: OutputExplanation): Content {
  const legend = html`<mark class="for">for</mark> and <mark class="against">against</mark> ${named(label)}`;
  const texts = explanation.texts.filter(({ text }) => text !== '');
  const bars = features
    .slice(0, MOST_BARS)
    .map((feature) => ({ name: featureCaption(feature), value: feature.weight }));
  const figures = table(features, [
    { heading: 'Feature', kind: 'name', cell: featureCaption },
    { heading: 'Weight', cell: ({ weight }) => signed(weight) },
  ]);
  const chart =
    features.length > 0
      ? signedBars(bars, unitOf(explanation), figures)
      : html`<p>No part of this input changes the answer.</p>`;
  const passages = texts.map((text) => passage(text, features));
  return [
    texts.length > 0 && card('The text', html`Words ${legend}. Deeper colours weigh more.`, passages, 'half'),
    card(
      html`What speaks for ${named(label)}`,
      'Bars to the left speak against it.',
      chart,
      texts.length > 0 ? 'half' : 'full',
    ),
  ];
}

function passage(source: ExplainedText, features: readonly WeightedFeature[]): Markup {
  const strongest = Math.abs(features[0]?.weight ?? 1);
  const stretches = highlights(source, features).map(({ text, weight }) => {
    if (weight === 0) return text;
    const share = (0.15 + 0.85 * Math.min(Math.abs(weight) / strongest, 1)).toFixed(2);
    return html`<mark class="${weight > 0 ? 'for' : 'against'}" style="--share:${share}" title="${signed(weight)}">${text}</mark>`;
  });
  const heading = source.column !== undefined && html`<h3>${named(source.column)}</h3>`;
  return html`${heading}<p class="passage" dir="auto" tabindex="0">${stretches}</p>`;
}

function answersCard(outputs: readonly OutputExplanation[]): Markup {
  const answer = ({ probability, value = 0 }: OutputExplanation): Content =>
    probability === undefined ? figure(value) : meter(probability, percent(probability));
  const forIt = ({ features }: OutputExplanation): Content => {
    const captions = new Set(features.filter(({ weight }) => weight > 0).map(featureCaption));
    return [...captions].slice(0, 5).map((caption, rank) => [rank > 0 && ', ', named(caption)]);
  };
  return card(
    "The model's answers",
    undefined,
    table(outputs, [
      { heading: 'Output', kind: 'name', cell: ({ label }) => named(label) },
      { heading: outputs[0].probability === undefined ? 'Value' : 'Probability', cell: answer },
      { heading: 'Fit (R²)', cell: ({ fit }) => fit.toFixed(2) },
      { heading: 'What speaks for it', kind: 'prose', cell: forIt },
    ]),
  );
}
