/** Shorter text is quick to normalise, whatever it holds. */
const LONG_TEXT = 4096;

/**
 * A Unicode normal form of some text. The engine sorts a run of combining marks in quadratic time, so in long text
 * a run of more than 256, which no language has, is sorted in pieces.
 */
export function normalForm(text: string, form = 'NFC'): string {
  if (text.length < LONG_TEXT) return text.normalize(form);
  // The two half-width sound marks of kana become combining marks in the compatibility forms.
  const pieces = text.split(/([\p{M}\uff9e\uff9f]{256})/u);
  return pieces.map((piece) => piece.normalize(form)).join('');
}
