import type { CatalogEntry } from '../core/components/catalog.js';
import { builtInFormats } from './built-in-formats.js';
import { BytesSource } from './bytes-source.js';

/** The components of this folder, for the catalog. */
export const formatComponents: readonly CatalogEntry[] = [...builtInFormats, BytesSource];
