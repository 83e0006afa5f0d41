import { builtIn } from '../../core/components/component.js';
import type { TokenRecord } from '../../core/data/sequence-record.js';
import type { Sample } from '../../core/data/source.js';
import { type Place, quote, StemmaError } from '../../errors/stemma-error.js';
import { type Claim, encodingOption, type FileStart } from '../format.js';
import { shareOfLines } from '../line-format.js';
import { splitColumns } from './conll-layout.js';
import { type LineGroup, SentenceFormat } from './sentence-format.js';

const options = { encoding: encodingOption };

const NAMES = ['id', 'form', 'lemma', 'upos', 'xpos', 'feats', 'head', 'deprel', 'deps', 'misc'];

/** The id of a multiword token, such as `3-4`, or of an empty node, such as `5.1`. Neither is a word. */
const NOT_A_WORD = /^\d+[-.]\d+$/;

/** The format asks for tabs, but text that has been through an editor or a web page may have spaces instead. */
function fieldsOf(line: string): string[] {
  return splitColumns(line, line.includes('\t') ? 'tab' : 'whitespace');
}

/**
 * CoNLL-U, the format of Universal Dependencies. The tokens are its syntactic words, and the tags their UPOS.
 * An input has each column under its name in lower case, such as `lemma` or `xpos`, and under its position.
 */
export class ConllUFormat extends SentenceFormat<typeof options> {
  static readonly definition = builtIn({
    type: 'conllu',
    help: 'Universal Dependencies: words in, universal parts of speech out.',
    options,
  });
  static override readonly extensions = ['conllu'];

  static override claim({ lines, task = 'tag', inputKind = 'sequence' }: FileStart): Claim | undefined {
    if (task !== 'tag' || inputKind !== 'sequence') return undefined;
    const words = lines.filter((line) => !line.startsWith('#'));
    const isWord = (line: string): boolean => {
      const fields = fieldsOf(line);
      return (
        fields.length === NAMES.length &&
        /^\d+([-.]\d+)?$/.test(fields[0]) &&
        /^([A-Z]+|_)$/.test(fields[3]) &&
        /^(\d+|_)$/.test(fields[6]) &&
        /^[a-z_]/.test(fields[7])
      );
    };
    return shareOfLines(words, isWord) >= 0.6 ? 'certain' : undefined;
  }

  protected parseSentence({ line, lines }: LineGroup, place: Place): Sample<TokenRecord> | undefined {
    const columns = NAMES.map((): string[] => []);
    const [ids, forms, , tags] = columns;
    for (const [offset, text] of lines.entries()) {
      if (text.startsWith('#')) continue;
      const fields = fieldsOf(text);
      if (NOT_A_WORD.test(fields[0])) continue;
      const problem = findProblem(fields, ids.length + 1);
      if (problem)
        throw new StemmaError('BAD_DATA', `${quote(text)} ${problem}`, { place: { line: line + offset } });
      for (const [column, field] of fields.entries()) columns[column].push(field);
    }
    if (ids.length === 0) return undefined;
    const named = columns.flatMap((values, column) => [
      [NAMES[column], values],
      [column + 1, values],
    ]);
    const input = Object.fromEntries([['tokens', forms], ...named]);
    return { input, output: tags.every((tag) => tag === '_') ? undefined : tags, place };
  }
}

function findProblem(fields: readonly string[], id: number): string | undefined {
  if (fields.length !== NAMES.length || fields.includes('')) {
    return `does not have the ${NAMES.length} fields of CoNLL-U. Part them by tabs, and write _ for an empty one.`;
  }
  if (fields[0] === String(id)) return undefined;
  return `should be word ${id} of its sentence. Correct its id, or put a blank line before a new sentence.`;
}
