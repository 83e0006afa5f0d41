import type { CatalogEntry } from '../core/components/catalog.js';
import * as transformations from './index.js';
import { NoveltyIDFTransformation } from './novelty-idf.js';

/** The transformations that a recipe can name. */
export const transformTraining: readonly CatalogEntry[] = [
  ...Object.values(transformations),
  NoveltyIDFTransformation,
];
