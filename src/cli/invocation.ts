import type { CatalogEntry } from '../core/components/catalog.js';
import type { ReadOptions } from '../core/data/reading.js';
import type { Source } from '../core/data/source.js';
import type { Model } from '../core/model/model.js';
import { StemmaError } from '../errors/stemma-error.js';
import { checkWritable } from '../node/files.js';
import { readModelFile } from '../node/model-files.js';
import type { OpenDataOptions } from '../node/open-data.js';
import { loadPlugins } from '../node/plugins.js';
import type { DataFlags } from './flags.js';
import { isModelFile, isSameFile } from './paths.js';
import { Terminal } from './terminal.js';

type Content = 'a model' | 'results';

/** One run of a command: its terminal, its plug-ins, and the files that its flags say how to read. */
export class Invocation {
  readonly terminal: Terminal;
  #output: { readonly path: string; readonly holds: Content } | undefined;

  static async start(flags: DataFlags): Promise<Invocation> {
    return new Invocation(flags, await loadPlugins(flags.plugin));
  }

  private constructor(
    private readonly flags: DataFlags,
    readonly components: readonly CatalogEntry[],
  ) {
    this.terminal = new Terminal(flags.quiet);
  }

  /** The options for any long work. */
  get options(): ReadOptions {
    return { ...this.terminal.listeners, threads: this.flags.threads, skipBadRows: this.flags.skipBadRows };
  }

  /** Names the file that the command will write. Call it first, so that no long work is done in vain. */
  expectOutput(path: string | undefined, holds: Content): void {
    if (path === undefined) return;
    checkWritable(path);
    this.#output = { path, holds };
  }

  /** Refuses to go on if the output would replace a file that the command reads. */
  protect(input: string): void {
    if (!this.#output || !isSameFile(input, this.#output.path)) return;
    throw new StemmaError(
      'BAD_OPTION',
      `This file is an input, and would be replaced by ${this.#output.holds}. Write to another file.`,
      { place: { file: this.#output.path } },
    );
  }

  /** A model may be replaced by one that is made from it. */
  loadModel(path: string): Promise<Model> {
    if (this.#output?.holds !== 'a model') this.protect(path);
    return readModelFile(path, { components: this.components });
  }

  /** The readers are loaded only here, so that a prediction on `--text` starts sooner. */
  async openData(path: string, more: OpenDataOptions = {}): Promise<Source> {
    this.protect(path);
    if (isModelFile(path))
      throw new StemmaError('BAD_DATA', 'This is a model, and not data.', { place: { file: path } });
    const { openData } = await import('../node/open-data.js');
    const { format, header, encoding, delimiter, sheet, labels, query, decimalMark, dateOrder } = this.flags;
    const { components, terminal } = this;
    return openData(path, {
      format,
      header,
      encoding,
      delimiter,
      sheet,
      labels,
      query,
      decimalMark,
      dateOrder,
      components,
      ...terminal.listeners,
      ...more,
    });
  }
}
