import type { CatalogEntry } from '../core/components/catalog.js';
import { OnnxPredictor } from '../interop/onnx/onnx-predictor.js';
import { embeddingComponents } from './embeddings/inference.js';

/** The classes that a saved model can name and that work only in Node. */
export const nodeInference: readonly CatalogEntry[] = [...embeddingComponents, OnnxPredictor];
