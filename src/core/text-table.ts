/** Control characters, which a terminal would obey, and the marks that reorder text. */
const UNPRINTABLE = /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/gu;

/** Text that a terminal shows rather than obeys: control characters become escapes such as `\u001b`. */
export function printable(text: string, keep: 'nothing' | 'line-ends' = 'nothing'): string {
  return text.replace(UNPRINTABLE, (character) =>
    keep === 'line-ends' && character === '\n'
      ? character
      : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** A whole number with its thousands separated, as `11,314`. It avoids `Intl`, which is slow to start. */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** A count with a noun whose plural ends in s, as `1 feature` or `1,024 features`. */
export function countOf(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** Lays rows out in columns. The first `textColumns` are aligned left and the others right. An empty row is a gap. */
export function formatTable(rows: readonly (readonly (string | number)[])[], textColumns = 1): string {
  const cells = rows.map((row) => row.map((cell) => printable(String(cell))));
  const widths: number[] = [];
  for (const row of cells) {
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, widthOf(cell));
  }
  const pad = (cell: string, column: number): string => {
    const space = ' '.repeat(widths[column] - widthOf(cell));
    return column < textColumns ? cell + space : space + cell;
  };
  return cells.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

/** The terminal columns that a text takes. */
function widthOf(text: string): number {
  return [...text.replace(/\p{Mn}/gu, '').replace(WIDE, '..')].length;
}
