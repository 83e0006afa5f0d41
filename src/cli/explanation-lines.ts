import { formatTable, printable } from '../core/text-table.js';
import type { ExplainedText, Explanation, WeightedFeature } from '../explain/explanation.js';
import { signed } from '../explain/figures.js';
import { highlights } from '../explain/highlights.js';
import { featureCaption, headline, unitOf } from '../explain/wording.js';

/** Backgrounds among the 256 terminal colours, palest first. Blue and orange stay apart for colour-blind readers. */
const SHADES = { for: [153, 117, 75], against: [223, 215, 208] };
const BLACK = 16;
const LONGEST_BAR = 20;

/** What `stemma explain --json` prints. */
export function explanationJson({ label, probability, value, fit, features }: Explanation): object {
  return { label, probability, value, fit, features };
}

/** The prediction, its text if that can be coloured, and a bar for each feature. It is safe to print as it is. */
export function explanationText(explanation: Explanation, colour: boolean): string {
  const { method, fit, features, texts } = explanation;
  const passages = colour
    ? texts.filter(({ text }) => text !== '').map((text) => passage(text, features))
    : [];
  const source = method === 'exact' ? 'exact' : `by LIME, with a fit (R²) of ${fit.toFixed(2)}`;
  const weights =
    features.length > 0
      ? `${unitOf(explanation)}, ${source}:\n${bars(features, colour)}`
      : 'No part of this input can be taken away to change the answer.';
  return `${[printable(headline(explanation)), ...passages, weights].join('\n\n')}\n`;
}

function passage(source: ExplainedText, features: readonly WeightedFeature[]): string {
  const stretches = highlights(source, features).map(({ text, weight }) => {
    const safe = printable(text.replaceAll('\r\n', '\n').replaceAll('\t', ' '), 'line-ends');
    if (weight === 0) return safe;
    const shades = weight > 0 ? SHADES.for : SHADES.against;
    const shade =
      shades[
        Math.min(
          Math.floor((shades.length * Math.abs(weight)) / Math.abs(features[0].weight)),
          shades.length - 1,
        )
      ];
    return `\x1b[${weight < 0 ? '4;' : ''}38;5;${BLACK};48;5;${shade}m${safe}\x1b[0m`;
  });
  return `${source.column === undefined ? '' : `${printable(source.column)}: `}${stretches.join('').trimEnd()}`;
}

function bars(features: readonly WeightedFeature[], colour: boolean): string {
  const lines = formatTable(
    features.map((feature) => ['', featureCaption(feature), signed(feature.weight)]),
    2,
  ).split('\n');
  return features
    .map(({ weight }, rank) => {
      const bar = (weight > 0 ? '█' : '░').repeat(
        Math.ceil(LONGEST_BAR * Math.abs(weight / features[0].weight)),
      );
      const shade = (weight > 0 ? SHADES.for : SHADES.against).at(-1);
      return `${lines[rank]}  ${colour ? `\x1b[38;5;${shade}m${bar}\x1b[0m` : bar}`;
    })
    .join('\n');
}
