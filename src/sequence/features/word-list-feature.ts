import { builtIn } from '../../core/components/component.js';
import { option } from '../../core/components/option.js';
import type { FeatureSink } from '../../core/features/feature-sink.js';
import { normaliseWord, type Sentence, WORD } from '../sentence.js';
import { TokenFeature } from './token-feature.js';

const options = {
  name: option.string({ help: 'What the entries are, such as "city". It names the features.' }),
  entries: option.list(option.string(), { help: 'Words, or phrases with a space between their tokens.' }),
  ignoreCase: option.boolean({ default: true, help: 'Matches whatever the letter case.' }),
  column: option.string({ default: WORD, help: 'The input column to match.' }),
};

/** The entries that start with some tokens. */
interface Branch {
  isEntry: boolean;
  next?: Map<string, Branch>;
}

/** A token's places in the entries that match around it, each of which is one bit. */
const PLACES = ['alone', 'first', 'inside', 'last'];
const [ALONE, FIRST, INSIDE, LAST] = [1, 2, 4, 8];

/**
 * Marks the tokens that are in a list of words and phrases (a gazetteer), as `city=first` and `city=last` for
 * "New York". At each token it takes the longest entry that starts there. The model file holds the list.
 */
export class WordListFeature extends TokenFeature<typeof options> {
  static readonly definition = builtIn({
    type: 'word-list-feature',
    help: 'Whether the token is part of an entry in a list.',
    options,
  });

  #root: Branch | undefined;

  override get columns(): readonly string[] {
    return this.options.column === WORD ? [] : [this.options.column];
  }

  featurize(sentence: Sentence, position: number, sink: FeatureSink): void {
    const places = sentence.cached(this, this.#match)[position];
    for (let bit = 0; places >> bit !== 0; bit++) {
      if ((places >> bit) & 1) sink.add(`${this.options.name}=${PLACES[bit]}`);
    }
  }

  readonly #match = (sentence: Sentence): Uint8Array => {
    this.#root ??= this.#growTree();
    const words = sentence.column(this.options.column).map((word) => this.#fold(word));
    const places = new Uint8Array(words.length);
    for (let first = 0; first < words.length; first++) {
      let last = -1;
      let branch = this.#root.next?.get(words[first]);
      for (let token = first; branch; branch = branch.next?.get(words[++token])) {
        if (branch.isEntry) last = token;
      }
      if (last === first) places[first] |= ALONE;
      for (let token = first; last > first && token <= last; token++) {
        places[token] |= token === first ? FIRST : token === last ? LAST : INSIDE;
      }
    }
    return places;
  };

  #growTree(): Branch {
    const root: Branch = { isEntry: false };
    for (const entry of this.options.entries) {
      let branch = root;
      for (const word of this.#fold(normaliseWord(entry)).trim().split(/\s+/)) {
        branch.next ??= new Map();
        const next = branch.next.get(word) ?? { isEntry: false };
        branch.next.set(word, next);
        branch = next;
      }
      branch.isEntry = true;
    }
    return root;
  }

  #fold(word: string): string {
    return this.options.ignoreCase ? word.toLowerCase() : word;
  }
}
