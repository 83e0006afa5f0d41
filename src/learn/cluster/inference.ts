import type { CatalogEntry } from '../../core/components/catalog.js';
import { CentroidPredictor } from './centroid-predictor.js';

/** What a loaded clustering needs. */
export const clusterInference: readonly CatalogEntry[] = [CentroidPredictor];
