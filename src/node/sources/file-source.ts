import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { builtIn } from '../../core/components/component.js';
import { option } from '../../core/components/option.js';
import { type ByteSource, Format } from '../../formats/format.js';
import { FormatSource } from '../../formats/format-source.js';
import { fileBytes, STANDARD_INPUT } from './file-bytes.js';

const options = {
  path: option.string({
    incidental: true,
    redact: (path: string) => (path === STANDARD_INPUT ? path : resolve(path)),
    help: 'The file, gzipped or not. "-" is standard input.',
  }),
  format: option.component(Format, { help: 'How the file is read.' }),
};

const LARGE_BYTES = 1 << 25;

/**
 * A file in a given format, read as a stream. Use `openData` to have the format detected.
 *
 * @example
 * new FileSource({ path: 'sms.tsv', format: new DelimitedFormat({ header: ['label', 'text'] }) });
 */
export class FileSource<Input = unknown> extends FormatSource<Input, typeof options> {
  static readonly definition = builtIn({ type: 'file', help: 'A file, or standard input.', options });

  /** @internal */
  override get isLarge(): boolean {
    try {
      return statSync(this.options.path).size > LARGE_BYTES;
    } catch {
      // It is standard input, or reading will say what is wrong with it.
      return false;
    }
  }

  protected stored(): ByteSource {
    return fileBytes(this.options.path);
  }
}
