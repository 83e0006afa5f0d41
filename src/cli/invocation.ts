import { pathToFileURL } from 'node:url';
import type { CatalogEntry } from '../core/components/catalog.js';
import type { ReadOptions } from '../core/data/reading.js';
import type { Source } from '../core/data/source.js';
import type { Model } from '../core/model/model.js';
import { messageOf, StemmaError } from '../errors/stemma-error.js';
import { readModelFile } from '../node/model-files.js';
import type { OpenDataOptions } from '../node/open-data.js';
import type { DataFlags } from './flags.js';
import { Terminal } from './terminal.js';

/** One run of a command: its terminal, its plug-ins, and the files that its flags say how to read. */
export class Invocation {
  readonly terminal: Terminal;

  static async start(flags: DataFlags): Promise<Invocation> {
    return new Invocation(flags, (await Promise.all((flags.plugin ?? []).map(loadPlugin))).flat());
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

  loadModel(path: string): Promise<Model> {
    return readModelFile(path, { components: this.components });
  }

  /** The readers are loaded only here, so that a prediction on `--text` starts sooner. */
  async openData(path: string, more: OpenDataOptions = {}): Promise<Source> {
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

async function loadPlugin(file: string): Promise<CatalogEntry[]> {
  const refuse = (problem: string, cause?: unknown): never => {
    throw new StemmaError('BAD_OPTION', problem, { place: { file }, cause });
  };
  const module: object = await import(pathToFileURL(file).href).catch((cause) =>
    refuse(`The plug-in does not load: ${messageOf(cause)}`, cause),
  );
  const classes = Object.values(module)
    .flat()
    .filter((value) => typeof value === 'function' && ('definition' in value || 'restore' in value));
  return classes.length > 0 ? classes : refuse('The plug-in exports no component class.');
}
