import { statSync } from 'node:fs';
import { RowProcessor } from '../columnar/row-processor.js';
import { refuseUnknownOptions } from '../core/components/validation.js';
import { READ_OPTION_NAMES } from '../core/data/reading.js';
import type { Source } from '../core/data/source.js';
import type { Model } from '../core/model/model.js';
import type { FormatClass, Hints } from '../formats/format.js';
import { type CatalogOptions, catalogOf } from '../workflow/recipe.js';
import { pathOf } from './files.js';
import { DirectorySource } from './sources/directory-source.js';
import { type OpenFileOptions, openFile } from './sources/open-file.js';

/** Options of {@link openData}. Whatever is left out is inferred. */
export interface OpenDataOptions extends Omit<OpenFileOptions, 'formats'>, CatalogOptions {
  /** The model that will be given the data. It settles doubts, such as whether a first row is a header. */
  readonly model?: Model<never>;
}

const OPTION_NAMES: readonly (keyof OpenDataOptions)[] = [
  ...([
    'format',
    'header',
    'encoding',
    'delimiter',
    'decimalMark',
    'dateOrder',
    'sheet',
    'labels',
    'query',
  ] as const),
  ...(['model', 'task', 'inputKind', 'columns', 'components'] as const),
];

/**
 * A source for a folder of class folders, a data file of any known format, `-` for standard input, or a
 * SQLite file or `postgres://` URL with a query.
 *
 * @example
 * const model = await train(await openData('passengers.csv'), { target: 'Survived' });
 */
export async function openData<Input = unknown>(
  address: string | URL,
  options: OpenDataOptions = {},
): Promise<Source<Input>> {
  const path = pathOf(address, 'openData');
  refuseUnknownOptions('openData', options as unknown, [...OPTION_NAMES, ...READ_OPTION_NAMES]);
  if (isFolder(path))
    return new DirectorySource({ path, encoding: options.encoding }) as Source as Source<Input>;
  const { model } = options;
  const hints = model && hintsOf(model);
  const formats = catalogOf(options).classes('format') as FormatClass[];
  return (await openFile(path, { ...hints, ...options, formats })) as Source<Input>;
}

/** For a model of one text column, lines with commas in them are texts unless a header says otherwise. */
function hintsOf({ task, space: { featurizer } }: Model<never>): Hints {
  const takesText = featurizer instanceof RowProcessor && featurizer.soleTextColumn !== undefined;
  return { task, inputKind: takesText ? 'text' : featurizer.inputKind, columns: featurizer.columns };
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
