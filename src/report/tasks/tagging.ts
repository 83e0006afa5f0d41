import type { TaggingEvaluation, TaggingMistake } from '../../evaluate/tagging-evaluation.js';
import { card } from '../blocks.js';
import { placeOf, scoresCard } from '../evaluation-cards.js';
import { confusionCard, widthFor } from '../heat-map.js';
import { type Content, html, type Markup } from '../markup.js';

type Spans = TaggingMistake['actual'];

/** A longer sequence is shown only around its first mistake. */
const MOST_TOKENS = 120;

/** The cards of a tagger's report. */
export function taggingCards({ types, confusion, mistakes }: TaggingEvaluation): Content {
  const legend = html`Spans on which the two lines <mark class="for">agree</mark> and <mark class="against">differ</mark>.`;
  return [
    types.length > 0 &&
      scoresCard(types, 'Type of span', ({ type }) => type, widthFor(confusion.labels.length)),
    confusionCard(confusion, 'Confusion of tags'),
    mistakes.length > 0 &&
      card(
        'Sequences with mistakes',
        legend,
        html`<div class="scroll" tabindex="0">${mistakes.map(comparison)}</div>`,
      ),
  ];
}

function comparison(mistake: TaggingMistake): Markup {
  const { actual, predicted } = mistake;
  const keyOf = ({ type, start, end }: Spans[number]): string => `${start} ${end} ${type}`;
  const actualKeys = new Set(actual.map(keyOf));
  const shared = new Set(predicted.map(keyOf).filter((key) => actualKeys.has(key)));
  const all = [...actual, ...predicted].sort((a, b) => a.start - b.start);
  const length = mistake.tokens?.length ?? all.reduce((last, { end }) => Math.max(last, end), 0);
  const firstWrong = all.find((span) => !shared.has(keyOf(span)))?.start ?? 0;
  const first = Math.max(Math.min(firstWrong - 10, length - MOST_TOKENS), 0);
  const last = Math.min(first + MOST_TOKENS, length);
  // A dataset keeps no tokens, so their positions stand in.
  const words = (start: number, end: number): string =>
    Array.from({ length: end - start }, (_, next) => mistake.tokens?.[start + next] ?? start + next + 1).join(
      ' ',
    );

  const line = (spans: Spans): Content => {
    let next = first;
    const marked = spans
      .filter(({ start, end }) => end > first && start < last)
      .map((span) => {
        const start = Math.max(span.start, next);
        const before = words(next, start);
        next = Math.min(span.end, last);
        return html`${before} <mark class="${shared.has(keyOf(span)) ? 'for' : 'against'}" style="--share:${shared.has(keyOf(span)) ? 0.15 : 0.6}">${words(start, next)}<small>${span.type}</small></mark> `;
      });
    return [first > 0 && '… ', marked, words(next, last), last < length && ' …'];
  };
  return html`<div class="tagged"><p class="note">${placeOf(mistake)}</p><dl class="facts"><dt>Actual</dt><dd dir="auto">${line(actual)}</dd><dt>Predicted</dt><dd dir="auto">${line(predicted)}</dd></dl></div>\n`;
}
