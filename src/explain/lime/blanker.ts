import type { TextRange } from '../explanation.js';

/** A stretch of text that no token starts or ends within, and the part that it belongs to. */
export interface Piece extends TextRange {
  readonly part: number;
}

/** The pieces in a phrase, which then has 16 spellings. */
const PHRASE = 4;

/**
 * Makes copies of a text in which the pieces of some parts are spaces, so that the characters on either side
 * never join into a new token. A copy is joined from phrases, each spelling of which is made once: choosing
 * word by word would mispredict a branch at every other one.
 *
 * @param pieces In order, and not overlapping.
 */
export function blanker(text: string, pieces: readonly Piece[]): (lacks: Uint8Array) => string {
  const parts = Int32Array.from(pieces, ({ part }) => part);
  const spellings = Array.from(
    { length: Math.ceil(pieces.length / PHRASE) },
    () => new Array<string>(2 ** PHRASE),
  );
  const opening = text.slice(0, pieces[0]?.start);

  /** Each piece is followed by the text up to the next, and is blank if its bit is set. */
  const spell = (first: number, blanks: number): string =>
    pieces
      .slice(first, first + PHRASE)
      .flatMap(({ start, end }, at) => [
        (blanks >> at) & 1 ? ' '.repeat(end - start) : text.slice(start, end),
        text.slice(end, pieces[first + at + 1]?.start),
      ])
      .join('');

  return (lacks) => {
    let copy = opening;
    for (let phrase = 0, first = 0; first < parts.length; phrase++, first += PHRASE) {
      let blanks = 0;
      for (let at = 0; at < PHRASE && first + at < parts.length; at++)
        blanks |= lacks[parts[first + at]] << at;
      spellings[phrase][blanks] ??= spell(first, blanks);
      copy += spellings[phrase][blanks];
    }
    return copy;
  };
}
