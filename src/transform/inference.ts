import type { CatalogEntry } from '../core/components/catalog.js';
import { FactorTransformer, SublinearTransformer, UnitLengthTransformer } from './count-transformers.js';
import { NoveltyTransformer } from './novelty-transformer.js';
import {
  AffineTransformer,
  BinTransformer,
  FillTransformer,
  LogTransformer,
} from './numeric-transformers.js';

/** The fitted transformations that a saved model can name. */
export const transformInference: readonly CatalogEntry[] = [
  FactorTransformer,
  SublinearTransformer,
  UnitLengthTransformer,
  NoveltyTransformer,
  AffineTransformer,
  FillTransformer,
  BinTransformer,
  LogTransformer,
];
