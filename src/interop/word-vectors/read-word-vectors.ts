import type { Run } from '../../compute/run.js';
import { Reading } from '../../core/data/reading.js';
import { locate, quote, StemmaError } from '../../errors/stemma-error.js';
import { firstBytes, hasSignature } from '../../formats/bytes.js';
import { unpacked } from '../../formats/compression.js';
import { markedEncoding } from '../../formats/encoding/unicode.js';
import { unmarkedUtf16 } from '../../formats/encoding/utf16.js';
import type { ByteSource } from '../../formats/format.js';
import { readLines } from '../../formats/lines.js';
import { fieldsOf, readVectorLine } from './vector-line.js';
import { WordVectors } from './word-vectors.js';

const MOST_DIMENSIONS = 65_536;

/** The numbers of words and of dimensions, with which word2vec and fastText open a file and GloVe does not. */
const HEADER = /^\s*(\d+)[ \t]+(\d+)\s*$/;

/** Reads the text format of word2vec, GloVe or fastText, gzipped or not, up to `maxWords` words. */
export async function readWordVectors(
  stored: ByteSource,
  run: Run,
  maxWords = Infinity,
): Promise<WordVectors> {
  const bytes = await unpacked(stored);
  const file = bytes.name;
  await refuseBinary(bytes);
  const collector = new VectorCollector();
  // The caller hashes the whole file, of which this may read only the start.
  const unhashed = { name: file, open: () => bytes.open() };
  for await (const { firstLine, lines } of readLines(unhashed, new Reading(run))) {
    for (const [offset, line] of lines.entries()) {
      try {
        collector.add(line);
      } catch (error) {
        throw locate(error, { file, line: firstLine + offset });
      }
      if (collector.count === maxWords) return collector.finish(file, run, 'start');
    }
    run.progress(
      'reading word vectors',
      collector.count,
      collector.promised && Math.min(collector.promised, maxWords),
    );
  }
  return collector.finish(file, run, 'whole');
}

async function refuseBinary(bytes: ByteSource): Promise<void> {
  const start = await firstBytes(bytes.open(), 1024);
  const zipped = hasSignature(start, 'PK\x03\x04');
  const hasControls = start.filter((byte) => byte < 9).length > 4;
  if (!zipped && (!hasControls || markedEncoding(start) || unmarkedUtf16(start))) return;
  const advice = zipped
    ? 'This is a zip archive. Unpack it, and give the text file inside.'
    : 'This is a binary file. Give the text form of the vectors, which ends in .vec or .txt.';
  throw new StemmaError('BAD_DATA', advice, { place: { file: bytes.name } });
}

/** Takes a file's lines in order. */
class VectorCollector {
  /** How many vectors have been read. */
  count = 0;
  /** How many the header announced. */
  promised: number | undefined;
  #vectors: WordVectors | undefined;
  #vector = new Float32Array(0);
  #firstRepeat: string | undefined;

  add(line: string): void {
    if (line.trim() === '') return;
    if (!this.#vectors) {
      const header = HEADER.exec(line);
      this.#vectors = new WordVectors(checkDimension(header ? Number(header[2]) : fieldsOf(line).length - 1));
      this.#vector = new Float32Array(this.#vectors.dimension);
      this.promised = header ? Number(header[1]) : undefined;
      if (header) return;
    }
    const word = readVectorLine(line, this.#vector);
    if (!this.#vectors.add(word, this.#vector)) this.#firstRepeat ??= word;
    this.count++;
  }

  finish(file: string, run: Run, read: 'whole' | 'start'): WordVectors {
    const { count, promised = count } = this;
    if (!this.#vectors || count === 0) {
      throw new StemmaError('BAD_DATA', 'It holds no word vectors. Check the path.', { place: { file } });
    }
    if (read === 'whole' && count !== promised) {
      throw new StemmaError(
        'BAD_DATA',
        `The header announces ${promised} words, and ${count} follow. ` +
          'Download the file again, or correct the header if it was changed on purpose.',
        { place: { file, line: 1 } },
      );
    }
    if (this.#firstRepeat !== undefined) {
      run.note(
        `${file} repeats words, such as ${quote(this.#firstRepeat)}. ` +
          `The first vector of each is used, which leaves out ${count - this.#vectors.size}.`,
      );
    }
    return this.#vectors;
  }
}

function checkDimension(dimension: number): number {
  if (dimension > MOST_DIMENSIONS) {
    throw new StemmaError(
      'LIMIT',
      `Vectors may have ${MOST_DIMENSIONS} numbers, and these have ${dimension}.`,
    );
  }
  if (dimension > 0) return dimension;
  throw new StemmaError(
    'BAD_DATA',
    'There is no vector here. Give a word and its numbers, with spaces between.',
  );
}
