import { MemorySource } from '../../core/data/memory-source.js';
import type { Reading } from '../../core/data/reading.js';
import type { Sample, Source } from '../../core/data/source.js';
import { quote, StemmaError } from '../../errors/stemma-error.js';
import { joinBytes } from '../../formats/bytes.js';
import { BytesSource } from '../../formats/bytes-source.js';
import type { Format } from '../../formats/format.js';
import { readDocuments } from '../../node/sources/directory-source.js';
import type { FolderPart, Layout } from '../protocol/calls.js';

/** What it takes to read an upload. */
export type Reader = Pick<Source, 'inputKind' | 'read' | 'task'>;

/** A file, a folder or a list of items in memory. It is read exactly as the original would be. */
export class StoredUpload {
  #chunks: Uint8Array[] = [];
  readonly #items: unknown[] = [];
  #layout: Layout | undefined;

  constructor(readonly name: string) {}

  append(bytes: Uint8Array | undefined, items: readonly unknown[] = []): void {
    if (this.#layout)
      throw new StemmaError('BAD_ARGUMENT', `The upload ${quote(this.name)} is complete already.`);
    if (bytes) this.#chunks.push(bytes);
    for (const item of items) this.#items.push(item);
  }

  finish(layout: Layout): void {
    this.#chunks = [joinBytes(this.#chunks)];
    this.#layout ??= layout;
  }

  /** @param formatOf Gives the format of a file, from the one that it was uploaded with. */
  reader(formatOf: (uploaded: object) => Format): Reader {
    const layout = this.#layout;
    if (!layout)
      throw new StemmaError(
        'BAD_DATA',
        `The upload ${quote(this.name)} was never completed. Upload it again.`,
      );
    if (layout.form === 'file') {
      const next = this.#cutter();
      const [[, content], ...others] = layout.files.map(({ name, size }) => [name, next(size)] as const);
      return new BytesSource({ name: this.name, format: formatOf(layout.format) }, content, new Map(others));
    }
    const { task } = layout;
    if (layout.form === 'folder')
      return {
        task,
        inputKind: async () => 'text',
        read: (reading) => this.#readFolder(reading, layout.encoding),
      };
    const items = new MemorySource(this.#items);
    return { task, inputKind: () => items.inputKind(), read: (reading) => items.read(reading) };
  }

  async *#readFolder(reading: Reading, encoding: string | undefined): AsyncGenerator<Sample<string>[]> {
    const next = this.#cutter();
    for (const { sizes, ...files } of this.#items as FolderPart[]) {
      const contentOf = (_file: string, position: number): Uint8Array => next(sizes[position]);
      yield reading.part((own) => readDocuments({ ...files, root: this.name }, contentOf, own, encoding));
      await reading.run.pause();
    }
  }

  /** Gives a function that cuts the next so many bytes from the content. */
  #cutter(): (size: number) => Uint8Array {
    let end = 0;
    return (size) => {
      end += size;
      return this.#chunks[0].subarray(end - size, end);
    };
  }
}
