export { readTribuoCRFParameters, writeTribuoCRFParameters } from './crf-parameters.js';
export { importTribuo } from './import-tribuo.js';
export { readTribuoTensor, type Tensor } from './read-tensor.js';
export { writeTribuoTensor } from './write-tensor.js';
