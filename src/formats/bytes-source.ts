import { builtIn } from '../core/components/component.js';
import { type GivenOptions, type Options, option } from '../core/components/option.js';
import { StemmaError } from '../errors/stemma-error.js';
import { builtInFormats } from './built-in-formats.js';
import { accessTo, chunksOf } from './bytes.js';
import { unpacked } from './compression.js';
import { detectFormat, type FormatOptions } from './detect.js';
import { type ByteSource, Format } from './format.js';
import { FormatSource } from './format-source.js';

const options = {
  name: option.string({ default: 'data', incidental: true, help: 'What messages call the data.' }),
  format: option.component(Format, { help: 'How the bytes are read.' }),
};

type Siblings = ReadonlyMap<string, Uint8Array | Blob>;

/** The content of a file that the program holds, such as an upload. Provenance records its hash, not its bytes. */
export class BytesSource<Input = unknown> extends FormatSource<Input, typeof options> {
  static readonly definition = builtIn({
    type: 'bytes',
    help: 'The content of a file that the program passed in.',
    options,
  });

  readonly #content: Uint8Array | Blob | undefined;
  readonly #siblings: Siblings | undefined;

  /**
   * @param content Absent only in a source that was rebuilt from its options, which cannot be read.
   * @param siblings Other files that the format reads, by name, such as the labels of an IDX file.
   */
  constructor(given: GivenOptions<typeof options>, content?: Uint8Array | Blob, siblings?: Siblings) {
    super(given);
    this.#siblings = siblings;
    this.#content = content;
  }

  override with(changes: Partial<Options<typeof options>>): this {
    return new BytesSource({ ...this.options, ...changes }, this.#content, this.#siblings) as this;
  }

  protected stored(): ByteSource {
    const { name } = this.options;
    if (this.#content) return inMemory(name, this.#content, this.#siblings);
    throw new StemmaError(
      'UNSUPPORTED',
      'This data was passed in by a program, and is not stored. Give it again.',
      {
        place: { file: name },
      },
    );
  }
}

function inMemory(name: string, content: Uint8Array | Blob, siblings?: Siblings): ByteSource {
  const access = accessTo(content);
  return {
    name,
    open: (reading) => chunksOf(access, { reading }),
    randomAccess: async () => access,
    async sibling(other) {
      const found = siblings?.get(other);
      return found && inMemory(other, found);
    },
  };
}

/**
 * A source over the content of a file, whose format is told from `name` and the content.
 *
 * @example
 * const source = await openBytes(file.name, file); // a File from <input type="file">
 */
export async function openBytes(
  name: string,
  content: Uint8Array | ArrayBuffer | Blob,
  options: Partial<FormatOptions> = {},
): Promise<BytesSource> {
  if (content instanceof ArrayBuffer) return openBytes(name, new Uint8Array(content), options);
  if (typeof name !== 'string' || !(content instanceof Uint8Array || content instanceof Blob)) {
    throw new StemmaError('BAD_ARGUMENT', 'openBytes takes a name, and then the bytes of a file or a Blob.');
  }
  const formats = options.formats ?? builtInFormats;
  const format = await detectFormat(await unpacked(inMemory(name, content)), { ...options, formats });
  return new BytesSource({ name, format }, content);
}
