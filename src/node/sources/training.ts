import type { CatalogEntry } from '../../core/components/catalog.js';
import { FileSource } from './file-source.js';
import { SqlSource } from './sql-source.js';

/** The sources of files and databases, for the catalog. */
export const sourceComponents: readonly CatalogEntry[] = [FileSource, SqlSource];
