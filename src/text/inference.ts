import type { CatalogEntry } from '../core/components/catalog.js';
import {
  CasingPreprocessor,
  CharacterPipeline,
  NewsPreprocessor,
  PatternTokenizer,
  TokenPipeline,
  UnicodePreprocessor,
  UniversalTokenizer,
  WhitespaceTokenizer,
  WordBreakTokenizer,
} from './index.js';
import { UnitTextFeaturizer } from './unit-text-featurizer.js';

/** What a saved model of text can name. */
export const textInference: readonly CatalogEntry[] = [
  TokenPipeline,
  CharacterPipeline,
  UnitTextFeaturizer,
  UniversalTokenizer,
  WhitespaceTokenizer,
  PatternTokenizer,
  WordBreakTokenizer,
  CasingPreprocessor,
  NewsPreprocessor,
  UnicodePreprocessor,
];
