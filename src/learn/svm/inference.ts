import type { CatalogEntry } from '../../core/components/catalog.js';
import { OneClassPredictor } from './one-class-predictor.js';
import { PairwisePredictor } from './pairwise-predictor.js';

/** What a loaded kernel machine needs. */
export const svmInference: readonly CatalogEntry[] = [OneClassPredictor, PairwisePredictor];
