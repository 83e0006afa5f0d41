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

/** What a saved model of text can name. */
export const textInference: readonly CatalogEntry[] = [
  TokenPipeline,
  CharacterPipeline,
  UniversalTokenizer,
  WhitespaceTokenizer,
  PatternTokenizer,
  WordBreakTokenizer,
  CasingPreprocessor,
  NewsPreprocessor,
  UnicodePreprocessor,
];
