import type { Run } from '../compute/run.js';
import { builtIn } from '../core/components/component.js';
import { option } from '../core/components/option.js';
import type { NamedVector, RawOutput, Sample } from '../core/data/source.js';
import { type Place, quote, StemmaError } from '../errors/stemma-error.js';
import { DECIMAL } from '../math/decimal.js';
import { type Claim, encodingOption, type FileStart } from './format.js';
import { LineFormat, shareOfLines } from './line-format.js';

const options = {
  multiLabel: option.boolean({
    optional: true,
    help: 'Whether each line has a set of labels, joined by commas, which may be empty. Detected if left out.',
  }),
  encoding: encodingOption,
};

const INDEX = /^(0|[1-9]\d*)$/;

/** The extreme-classification collections open with their numbers of rows, features and labels. */
const COUNTS = /^\d+ \d+ \d+$/;

/**
 * The sparse format of LibSVM and SVMlight: `label index:value …`. A feature's name is its index as
 * written, so it does not matter whether the file counts from 0 or from 1.
 */
export class LibSVMFormat extends LineFormat<NamedVector, typeof options> {
  static readonly definition = builtIn({
    type: 'libsvm',
    help: 'Sparse vectors as lines of label index:value index:value.',
    options,
  });
  static override readonly extensions = ['svm', 'libsvm', 'svmlight'];

  static override claim({ lines, inputKind }: FileStart): Claim | undefined {
    const rows = lines.map(wordsOf).filter((words) => words.length > 1 || words[0]?.includes(':'));
    const isPair = (word: string): boolean => /^(\d+|qid):[-+.\d][-+.\de]*$/i.test(word);
    const vectors = rows.filter((words) => words.slice(Math.min(1, words.length - 1), 20).every(isPair));
    return vectors.length >= Math.max(rows.length / 2, 1) && (inputKind ?? 'vector') === 'vector'
      ? 'likely'
      : undefined;
  }

  readonly inputKind = 'vector';

  override settle({ lines, task, source }: FileStart, run: Run): this {
    if (this.options.multiLabel !== undefined) return this;
    const several = shareOfLines(lines, (line) => /^\s*[^\s#,:]+,/.test(line)) > 0;
    if (several && task === undefined) run.note(`${source.name} has several labels on a line.`);
    return this.with({ multiLabel: several || task === 'multi-label' });
  }

  parseLine(line: string, place: Place): Sample<NamedVector> | undefined {
    const words = wordsOf(line);
    if (words.length === 0 || (place.line === 1 && COUNTS.test(line.trim()))) return undefined;
    let at = 0;
    while (at < words.length && !words[at].includes(':') && (at === 0 || words[at - 1].endsWith(','))) at++;
    const labels = words.slice(0, at).join('');
    const metadata = words[at]?.startsWith('qid:') ? { qid: words[at++].slice(4) } : undefined;
    return { input: vectorOf(words, at), output: this.#outputOf(labels), metadata, place };
  }

  /** A label that is a number is given as one, because `+1`, `1` and `1.0` are the same class. */
  #outputOf(text: string): RawOutput | undefined {
    const labels = text
      .split(',')
      .filter(Boolean)
      .map((label) => (DECIMAL.test(label) && !/^[+-]?\d{16,}$/.test(label) ? Number(label) : label));
    return this.options.multiLabel || labels.length > 1 ? labels : labels[0];
  }
}

function wordsOf(line: string): string[] {
  const comment = line.indexOf('#');
  const content = (comment < 0 ? line : line.slice(0, comment)).trim();
  return content === '' ? [] : content.split(/\s+/);
}

function vectorOf(words: readonly string[], first: number): NamedVector {
  const names: string[] = [];
  const values: number[] = [];
  let rising = true;
  let previous = -1;
  for (let at = first; at < words.length; at++) {
    const word = words[at];
    const colon = word.indexOf(':');
    const [index, value] = [word.slice(0, Math.max(colon, 0)), word.slice(colon + 1)];
    const name = INDEX.test(index) ? index : /^0+([1-9]\d*|0)$/.exec(index)?.[1];
    const number = DECIMAL.test(value) ? Number(value) : Number.NaN;
    if (name === undefined || !Number.isFinite(number)) {
      throw new StemmaError(
        'BAD_DATA',
        `${quote(word)} is not a feature. Write a whole index, a colon and a finite number, as in 3:0.5.`,
      );
    }
    rising &&= Number(name) > previous;
    previous = Number(name);
    names.push(name);
    values.push(number);
  }
  const repeated = rising ? undefined : names.toSorted().find((name, at, sorted) => name === sorted[at + 1]);
  if (repeated)
    throw new StemmaError('BAD_DATA', `The index ${repeated} occurs twice. Give each feature once.`);
  return { names, values };
}
