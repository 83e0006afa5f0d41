import { normalForm } from '../core/normal-form.js';
import { quote, quoteList, StemmaError } from '../errors/stemma-error.js';

/** The name by which token features refer to the words, whichever column holds them. */
export const WORD = 'word';

/** One sentence as token features see it: its words, and the further columns that they asked for. */
export class Sentence {
  /** In Unicode's composed form (NFC), with straight apostrophes and no soft hyphens. */
  readonly words: readonly string[];
  readonly #columns: ReadonlyMap<string, readonly string[]>;
  readonly #derived = new Map<unknown, unknown>();

  constructor(words: readonly string[], columns: ReadonlyMap<string, readonly string[]> = new Map()) {
    this.words = words;
    this.#columns = columns;
  }

  /** A value for each token. `word` gives the words, and any other name must be among a feature's `columns`. */
  column(name: string): readonly string[] {
    const values = name === WORD ? this.words : this.#columns.get(name);
    if (values) return values;
    throw new StemmaError(
      'BAD_OPTION',
      `A token feature reads the column ${quote(name)}, but only ${quoteList([WORD, ...this.#columns.keys()])} ` +
        'were asked for. List it in the feature\'s "columns".',
    );
  }

  /** Works something out once for this sentence, and keeps it under `key`. A feature can use itself as the key. */
  cached<Value>(key: unknown, make: (sentence: Sentence) => Value): Value {
    let value = this.#derived.get(key) as Value | undefined;
    if (value === undefined) {
      value = make(this);
      this.#derived.set(key, value);
    }
    return value;
  }
}

/** Gives words that read the same one spelling. */
export function normaliseWord(word: string): string {
  for (let position = 0; position < word.length; position++) {
    if (word.charCodeAt(position) < 0x80) continue;
    return normalForm(word)
      .replaceAll('’', "'")
      .replace(/[\u00ad\u2060\ufeff]/g, '');
  }
  return word;
}
