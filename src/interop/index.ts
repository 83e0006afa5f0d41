// The entry point `stemma/interop`: other libraries' models and formats.
export type { TokenVector, TokenVectors } from '../sequence/token-vector-featurizer.js';
export type { ImportOptions } from './imported-model.js';
export * from './onnx/index.js';
export * from './tribuo/index.js';
