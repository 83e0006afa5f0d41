import type { FeatureSpace } from '../../core/features/feature-space.js';
import { normalForm } from '../../core/normal-form.js';
import type { Token } from '../../text/tokenizers/tokenizer.js';
import { placedAt, type TextRange } from '../explanation.js';
import { blanker, type Piece } from './blanker.js';
import type { Candidate, InputMaker, Parts } from './neighbourhood.js';
import { WordRows } from './word-rows.js';

/**
 * A text whose words can be blanked. Tokens may overlap, as Han characters and their pairs do, so the text is
 * cut at the edges of every token. The pieces are what is blanked, and a token is present while all of its
 * pieces are.
 *
 * @param groupWords Whether the occurrences of a word, in any letter case, come and go together.
 * @param space That of the model, if the tokens are its own.
 */
export function textNeighbourhood(
  text: string,
  tokens: readonly Token[],
  groupWords: boolean,
  space?: FeatureSpace,
): Parts & InputMaker<string> {
  const keyOf = ({ start, end }: TextRange): string =>
    groupWords ? normalForm(text.slice(start, end)).toLowerCase() : `${start}-${end}`;
  const parts = new Map<string, number>();
  const pieces = cutAtEdges(text, tokens).map((range) => {
    const key = keyOf(range);
    if (!parts.has(key)) parts.set(key, parts.size);
    return { start: range.start, end: range.end, part: parts.get(key) as number };
  });
  return {
    partCount: parts.size,
    candidates: candidatesOf(tokens, pieces, keyOf),
    texts: [{ text }],
    canLoseAll: false,
    standIns: 1,
    without: blanker(text, pieces),
    shortcut: space && WordRows.of(space, text, pieces),
  };
}

/** The stretches between neighbouring edges that lie in some token and are not white space. */
function cutAtEdges(text: string, tokens: readonly Token[]): TextRange[] {
  const opened = new Map<number, number>();
  for (const { start, end } of tokens) {
    opened.set(start, (opened.get(start) ?? 0) + 1);
    opened.set(end, (opened.get(end) ?? 0) - 1);
  }
  const edges = [...opened].sort(([a], [b]) => a - b);
  let depth = 0;
  return edges.flatMap(([start, change], next) => {
    depth += change;
    const end = edges[next + 1]?.[0];
    return depth > 0 && text.slice(start, end).trim() !== '' ? [{ start, end }] : [];
  });
}

function candidatesOf(
  tokens: readonly Token[],
  pieces: readonly Piece[],
  keyOf: (range: TextRange) => string,
): Candidate[] {
  const groups = new Map<string, { occurrences: Token[]; parts: number[] }>();
  let first = 0;
  for (const token of tokens.toSorted((a, b) => a.start - b.start)) {
    while (first < pieces.length && pieces[first].start < token.start) first++;
    const parts: number[] = [];
    for (let next = first; pieces[next]?.end <= token.end; next++) parts.push(pieces[next].part);
    const key = keyOf(token);
    const group = groups.get(key) ?? { occurrences: [], parts };
    group.occurrences.push(token);
    if (parts.length > 0) groups.set(key, group);
  }
  return Array.from(groups.values(), ({ occurrences, parts }) => ({
    feature: { name: occurrences[0].text, ...placedAt(occurrences) },
    parts,
  }));
}
