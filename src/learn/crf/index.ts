export { bestTaggings, type Tagging } from './best-taggings.js';
export { crfParametersOf } from './conversion.js';
export { type Chunk, CRFParameters } from './crf-parameters.js';
export type { CRFGradient, CRFShape, CRFTensors } from './crf-tensors.js';
export { CRFTrainer } from './crf-trainer.js';
