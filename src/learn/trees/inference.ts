import type { CatalogEntry } from '../../core/components/catalog.js';
import { TreePredictor } from './tree-predictor.js';

/** What a loaded model of trees needs. */
export const treeInference: readonly CatalogEntry[] = [TreePredictor];
