import type { CatalogEntry } from '../core/components/catalog.js';
import {
  AffixFeature,
  ShapeFeature,
  StandardTokenFeatures,
  TaggingTokenizer,
  TemplateFeature,
  TokenFeaturizer,
  WindowFeature,
  WordListFeature,
} from './index.js';
import { TokenVectorFeaturizer } from './token-vector-featurizer.js';

/** What a saved tagger's featurizer can name. */
export const sequenceInference: readonly CatalogEntry[] = [
  TokenFeaturizer,
  TokenVectorFeaturizer,
  TaggingTokenizer,
  StandardTokenFeatures,
  TemplateFeature,
  WindowFeature,
  AffixFeature,
  ShapeFeature,
  WordListFeature,
];
