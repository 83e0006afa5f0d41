export { BertFeaturizer } from './bert-featurizer.js';
export { BertTokenFeature } from './bert-token-feature.js';
export { WordVectorFeaturizer } from './word-vector-featurizer.js';
export { WordVectorTokenFeature } from './word-vector-token-feature.js';
