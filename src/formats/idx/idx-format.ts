import type { Run } from '../../compute/run.js';
import { builtIn } from '../../core/components/component.js';
import { option } from '../../core/components/option.js';
import type { Reading } from '../../core/data/reading.js';
import type { NamedVector, Sample } from '../../core/data/source.js';
import { quote, StemmaError } from '../../errors/stemma-error.js';
import { joinBytes } from '../bytes.js';
import { BATCH_SIZE, type ByteSource, type Claim, type FileStart, Format, readInParts } from '../format.js';
import { type IdxShape, isIdx, readRecords, readShape, valuesOf } from './idx-file.js';

const options = {
  labels: option.string({
    optional: true,
    incidental: true,
    help: "The IDX file of labels, relative to this file's folder. Found by its usual name if left out.",
  }),
};

/** A part has fewer records than usual if they would pass this size. */
const PART_BYTES = 1 << 22;

interface IdxPart {
  readonly file: string;
  readonly shape: IdxShape;
  readonly firstRow: number;
  readonly bytes: Uint8Array;
  readonly labels: ArrayLike<number> | undefined;
}

/** The arrays of MNIST and its kin. Features are named by position, padded to one length: `000` to `783`. */
export class IdxFormat extends Format<NamedVector, typeof options> {
  static readonly definition = builtIn({
    type: 'idx',
    help: 'Dense vectors in an IDX file, as in MNIST, with their labels in a second one.',
    options,
  });
  static override readonly extensions = ['idx'];

  static override claim({ bytes }: FileStart): Claim | undefined {
    return isIdx(bytes) ? 'certain' : undefined;
  }

  readonly inputKind = 'vector';
  #names: readonly string[] = [];

  override async settle({ source }: FileStart, run: Run): Promise<this> {
    if ((await readShape(source)).dimensions === 1 && /label/i.test(baseName(source))) {
      throw new StemmaError(
        'BAD_DATA',
        'This file holds only labels. Give the file of images that goes with it.',
        {
          place: { file: source.name },
        },
      );
    }
    if (this.options.labels !== undefined) return this;
    const labels = await findLabels(source);
    if (labels === undefined) run.note(`No file of labels was found beside ${source.name}.`);
    else run.note(`The labels of ${source.name} are in ${labels}.`);
    return this.with({ labels });
  }

  read(bytes: ByteSource, reading: Reading): AsyncIterable<readonly Sample<NamedVector>[]> {
    return readInParts<NamedVector, IdxPart>(this, bytes, reading);
  }

  override async *parts(source: ByteSource, reading: Reading): AsyncGenerator<IdxPart> {
    const shape = await readShape(source);
    const name = this.options.labels ?? (await findLabels(source));
    const labels = name === undefined ? undefined : await readLabels(source, name, shape.records, reading);
    const count = Math.min(BATCH_SIZE, Math.ceil(PART_BYTES / shape.recordBytes));
    let row = 0;
    for await (const bytes of readRecords(source, shape, count, reading)) {
      yield { file: source.name, shape, firstRow: row + 1, bytes, labels: labels?.slice(row, row + count) };
      row += count;
    }
  }

  override readPart({ file, shape, firstRow, bytes, labels }: IdxPart): Sample<NamedVector>[] {
    const { width, type } = shape;
    if (this.#names.length !== width) {
      this.#names = Array.from({ length: width }, (_, at) => String(at).padStart(String(width).length, '0'));
    }
    const values = valuesOf(bytes, type);
    return Array.from({ length: values.length / width }, (_, at) => ({
      input: { names: this.#names, values: values.subarray(at * width, (at + 1) * width) },
      output: labels?.[at],
      place: { file, row: firstRow + at },
    }));
  }
}

function baseName({ name }: ByteSource): string {
  return name.slice(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
}

/** `train-images-idx3-ubyte` goes with `train-labels-idx1-ubyte`, whichever of them is gzipped. */
export async function findLabels(source: ByteSource): Promise<string | undefined> {
  const own = baseName(source).replace(/\.gz$/, '');
  const other = own.replace(/images?|features?/, (word) => (word.endsWith('s') ? 'labels' : 'label'));
  if (other === own) return undefined;
  const stem = other.replace(/idx\d/, 'idx1');
  const names = [stem, `${stem}.gz`];
  for (const name of source.name.endsWith('.gz') ? names.reverse() : names) {
    if (await source.sibling?.(name)) return name;
  }
  return undefined;
}

async function readLabels(
  images: ByteSource,
  name: string,
  count: number,
  reading: Reading,
): Promise<Uint8Array | Float64Array> {
  const source = await images.sibling?.(name);
  if (!source) {
    throw new StemmaError('IO', `Its file of labels, ${quote(name)}, is not there. Check the path.`, {
      place: { file: images.name },
    });
  }
  const shape = await readShape(source);
  if (shape.records !== count || shape.width !== 1) {
    const found = shape.width === 1 ? `${shape.records} labels` : `${shape.width} values in each record`;
    throw new StemmaError(
      'BAD_DATA',
      `It has ${found}, and ${images.name} needs one label for each of ${count}. Give the file that goes with it.`,
      { place: { file: source.name } },
    );
  }
  const chunks: Uint8Array[] = [];
  for await (const chunk of readRecords(source, shape, PART_BYTES, reading)) chunks.push(chunk);
  return valuesOf(joinBytes(chunks), shape.type);
}
