import type { CatalogEntry } from '../../core/components/catalog.js';
import { BertFeaturizer, BertTokenFeature, WordVectorFeaturizer, WordVectorTokenFeature } from './index.js';

/** The components that need pretrained files. Each imports its runtime or reader on first use. */
export const embeddingComponents: readonly CatalogEntry[] = [
  BertFeaturizer,
  BertTokenFeature,
  WordVectorFeaturizer,
  WordVectorTokenFeature,
];
