import type { Option, OptionArguments } from '../core/components/option.js';
import type { Reading } from '../core/data/reading.js';
import { type InputKind, type Part, type Sample, Source } from '../core/data/source.js';
import { unpacked } from './compression.js';
import type { ByteSource, Format } from './format.js';

/** A source whose samples are some stored bytes, gzipped or not, in the format that its `format` option gives. */
export abstract class FormatSource<Input, Set extends { readonly format: Option<Format> }> extends Source<
  Input,
  Set
> {
  constructor(...options: OptionArguments<Set>) {
    super(...options);
    const { parts } = this.#format;
    if (!parts) return;
    const content = (): Promise<ByteSource> => unpacked(this.stored());
    const format = this.#format;
    // Only a source that has this method is read on worker threads, and that depends on the format.
    this.parts = async function* (reading: Reading): AsyncGenerator<Part> {
      yield* parts.call(format, await content(), reading);
    };
  }

  /** The bytes as they are stored. */
  protected abstract stored(): ByteSource;

  /** @internal For passing the data on unread. */
  get storedBytes(): ByteSource {
    return this.stored();
  }

  get #format(): Format<Input> {
    return this.options.format as Format<Input>;
  }

  async inputKind(): Promise<InputKind> {
    return this.#format.inputKind;
  }

  async *read(reading: Reading): AsyncGenerator<readonly Sample<Input>[]> {
    yield* this.#format.read(await unpacked(this.stored()), reading);
  }

  override readPart(part: Part, reading: Reading): readonly Sample<Input>[] {
    return this.#format.readPart?.(part, reading) ?? [];
  }
}
